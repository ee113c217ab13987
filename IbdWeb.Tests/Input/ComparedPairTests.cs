using IbdWeb.Core.Studies;
using IbdWeb.Tests.Input.Fixtures;

namespace IbdWeb.Tests.Input;

public class ComparedPairTests
{
    private const string Code = "pairs-never-compared",
        Omit = "--uncompared-pairs omit";

    private static readonly int[] Everyone = [.. Enumerable.Range(0, KnownStudy.Places.Length)];

    [Fact]
    public void A_file_of_one_site_s_pairs_warns_and_can_be_read_as_such()
    {
        static bool AtSite(int individual) => individual / KnownStudy.PerPlace == 7;
        var table = KnownStudy.TableOf(KnownStudy.Segments.Where(s => AtSite(s.First / 2) || AtSite(s.Second / 2)));
        var (kept, notices) = Reading.Segments(KnownStudy.Draft(segments: table));
        Assert.Equal(ComparedPairs.All, kept.Compared);
        Assert.Contains($"{44 * 43 / 2} of the {48 * 47 / 2:N0} pairs", notices.Message(Code));
        Assert.Contains(Omit, notices.Message(Code));

        var (omitted, _) = Reading.Segments(KnownStudy.Draft(Omit, segments: table));
        Assert.Equal(ComparedPairs.WithFocalPanel, omitted.Compared);
        Assert.Equal(Everyone.Select(AtSite), omitted.IsFocal);
    }

    [Fact]
    public void A_few_chosen_samples_are_not_widened_to_their_whole_places()
    {
        static bool IsChosen(int row) => row % 16 == 0;
        var pairs = Diagnostics.Population.Segments("").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var ids = Diagnostics
            .Population.Grid.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Skip(1)
            .Select(row => row.Split(',')[0])
            .ToList();
        var called = pairs.Where(
            (row, index) => index == 0 || row.Split(',')[..2].Any(id => IsChosen(ids.IndexOf(id)))
        );

        var (segments, _) = Reading.Segments(Diagnostics.Population.Study(string.Join('\n', called), Omit));

        Assert.Equal(Enumerable.Range(0, ids.Count).Select(IsChosen), segments.IsFocal);
    }

    [Fact]
    public void Two_panels_are_found_even_where_they_share_places()
    {
        var table = KnownStudy.TableOf(KnownStudy.Segments.Where(s => s.First / 2 % 2 != s.Second / 2 % 2));
        var (segments, _) = Reading.Segments(KnownStudy.Draft(Omit, segments: table));
        Assert.Equal(ComparedPairs.AcrossPanels, segments.Compared);
        Assert.Equal(Everyone.Select(row => row % 2 == 0 == segments.IsFocal[0]), segments.IsFocal);
    }

    [Fact]
    public void Sparse_sharing_is_not_taken_for_a_panel()
    {
        foreach (var oneIn in new[] { 1, 3, 10, 20, 40, 80, 160 })
        {
            var table = KnownStudy.TableOf(KnownStudy.Segments.Where((_, index) => index % oneIn == 0));
            Assert.DoesNotContain(Reading.Segments(KnownStudy.Draft(segments: table)).Notices, notice =>
                notice.Code == Code
            );
        }
    }

    [Fact]
    public void A_pair_that_hmmIBD_does_not_list_is_left_out()
    {
        var rows = Everyone
            .SelectMany(first => Everyone.Skip(first + 1).Select(second => (first, second)))
            .Where(pair => pair != (0, 9))
            .Select(pair =>
                $"{KnownStudy.Id(pair.first)}\t{KnownStudy.Id(pair.second)}\t1\t1\t90000\t{pair.second % 2}\t9"
            );
        var table = KnownStudy.Lines(rows.Prepend("sample1\tsample2\tchr\tstart\tend\tdifferent\tNsnp"));
        Assert.Equal([SegmentKey.Of(0, 9, 0)], Reading.Segments(KnownStudy.Draft(segments: table)).Set.RemovedPairs);
        Assert.Empty(Reading.Segments(KnownStudy.Draft("--uncompared-pairs keep", segments: table)).Set.RemovedPairs);
    }
}
