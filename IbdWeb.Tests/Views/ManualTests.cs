using System.Text.RegularExpressions;
using IbdWeb.Client.Help;
using IbdWeb.Core;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Tests.Input.Fixtures;
using IbdWeb.Tests.Support;

namespace IbdWeb.Tests.Views;

public class ManualTests
{
    [Fact]
    public void Every_link_leads_to_a_page_and_a_heading()
    {
        var links = Manual
            .Pages.SelectMany(page => Regex.Matches(Manual.Html(page.Name)!, "href=\"help/([^\"#]+)#?([^\"]*)\""))
            .ToList();

        Assert.NotEmpty(links);
        Assert.DoesNotContain(links, link =>
            Manual.Html(link.Groups[1].Value)?.Contains($"id=\"{link.Groups[2].Value}") != true
        );
    }

    [Fact]
    public void The_entries_of_warnings_have_anchors_and_name_fields()
    {
        var page = Manual.Html("warnings")!;

        Assert.All(["model-misfit", "interface-likely-edge", "few-units", "close-relatives"], code =>
            Assert.Contains($"id=\"{code}\"", page)
        );
        Assert.Contains(">“Samples to leave out”<", page);
        Assert.Contains("--exclude</code>", Manual.Html("commands"));
    }

    [Fact]
    public void A_flag_that_is_a_verb_or_has_a_value_still_makes_a_sentence()
    {
        static string Text(string page) => Regex.Replace(Manual.Html(page)!, "<[^>]+>", "");

        Assert.Matches("Use “Samples to leave out” for those", Text("warnings"));
        Assert.Matches(", or use “Samples to leave out” for it", Text("warnings"));
        Assert.DoesNotMatch("“(Samples to leave out|Mask)” (it|the|those|one|mixed)\\b", Text("warnings"));
        Assert.DoesNotMatch("an “Detection|with use", Text("warnings") + Text("input"));
        Assert.Contains("“Edge of the habitat: a file”", Text("input"));
    }

    [Fact]
    public void The_tutorial_offers_its_files_and_they_give_the_truth_that_it_states()
    {
        var draft = Drafts.Of("--genome human --interface 20,46,20,48");
        foreach (var option in new[] { "samples", "segments" })
        {
            Assert.Contains($"href=\"tutorial/{option}.csv\" download", Manual.Html("tutorial"));
            draft = draft.WithPath(option, Paths.InCheckout($"wwwroot/tutorial/{option}.csv"));
        }

        var result = FitPipeline.Run(draft, JobContext.Unwatched).ToResult();

        Assert.Empty(result.Warnings);
        Assert.All(result.Parameters.Zip([8, 16, 0.5, 0.5]), pair =>
            Close.Within(pair.Second, pair.First.Value.Value, 0.15, what: pair.First.Key)
        );
    }

    [Fact]
    public void One_dispersal_for_the_two_sides_of_the_tutorial_is_called_an_average()
    {
        var result = Drafts
            .Of("--genome human")
            .WithPath("samples", Paths.InCheckout("wwwroot/tutorial/samples.csv"))
            .WithPath("segments", Paths.InCheckout("wwwroot/tutorial/segments.csv"))
            .Fit();

        // The sides have 8 and 16 km, so a small change in their average must not pass for the whole error.
        result.Warns("model-misfit", "parts of it may differ by much more", "--interface search");
    }

    [Fact]
    public void The_templates_are_read_as_they_are()
    {
        static Draft Of(params (string Option, string File)[] files) =>
            files.Aggregate(new Draft(), (draft, file) =>
                draft.WithText(file.Option, File.ReadAllText(Paths.InCheckout($"wwwroot/templates/{file.File}")))
            );
        static (int Segments, int Regions) Read(Draft draft)
        {
            var (study, habitat) = StudyReader.Read(Settings.Resolve(draft, Command.Fit), [], JobContext.Unwatched);
            return ((int)study.SegmentsUsed, habitat.RegionCount);
        }

        Assert.Equal(
            (4, 2),
            Read(
                Of(
                    ("samples", "samples.csv"),
                    ("segments", "segments.csv"),
                    ("genome", "genome.csv"),
                    ("regions", "regions.geojson")
                )
            )
        );
        Assert.Equal((798, 1), Read(Of(("segments", "counts-by-distance.csv"), ("genome", "genome.csv"))));
    }
}
