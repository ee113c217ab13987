using System.Text;
using IbdWeb.Tests.Calling.Fixtures;

namespace IbdWeb.Tests.Browser;

[Collection(nameof(Site))]
[Trait("Speed", "Slow")]
public class GenotypeTests(Site site)
{
    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task The_example_has_a_Calling_tab_from_which_only_its_owner_gets_the_calls()
    {
        await using var owner = await site.Visit();
        await owner.Go("/");
        await owner.Press("Run the genotypes example");
        await owner.Check("genotypes-overview", "As a second opinion");
        await owner.Press("Calling");
        await owner.Until("calls-by-length");
        await owner.Check("genotypes-calling", "How the segments were called");
        var calls = await owner.Download(() => owner.Press("Download the calls and their calibration"));
        Assert.Equal("segments.csv.gz", calls.Name);

        await using var reader = await site.Visit(width: 390);
        await reader.Go(owner.Page.Url);
        await reader.Until("markers");
        await reader.Check("genotypes-calling", "How the segments were called");
        Assert.Equal(0, await reader.Page.GetByText("Download the calls").CountAsync());

        var result = owner.Page.Url;
        await owner.Press("Explore parameters");
        await owner.Until("transect");
        await owner.Check("genotypes-explore", "change in log-likelihood");
        await owner.Go(result);
        await owner.Press("Simulate this study");
        await owner.Check("genotypes-simulate", "places.csv");
        await owner.Go(result);
        await owner.Press("Change settings and refit");
        await owner.Until("samples");
        await owner.Check("genotypes-refit", "Usable markers");
        await owner.Press("Run the fit");
        await owner.Press("Compare with the earlier run");
        await owner.Check("genotypes-compare", "On the same data");
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task A_PLINK_set_dropped_in_two_goes_asks_for_a_rate_and_sparse_markers_give_the_regression()
    {
        var files = Families
            .Genotypes.Where(marker => marker.BasePair % 2500 == 0)
            .Plink(cmFactor: 0)
            .Select(file => (file.Name, ((MemoryStream)file.Open()).ToArray()))
            .ToArray();
        await using var visit = await site.Visit();
        await visit.Go("/");
        await visit.Drop(files[1], files[2]);
        await visit.Sees("Set up a fit");
        await visit.Drop(files[0], ("places.csv", Encoding.UTF8.GetBytes(Families.Places)));
        await visit.Sees("no positions in cM");
        await visit.Type("cM per Mb", "1");
        await visit.Check("plink-set-up", "Usable markers");
        Assert.Equal(0, await visit.Field("Genome").CountAsync());

        await visit.Press("Run the fit");

        await visit.Check("regression", "times as many would be needed");
        await visit.Until("kinship");
        await visit.Press("Downloads");
        var report = await visit.Download(() => visit.Press("Download report"));
        Assert.Contains("These genotypes give no segments", Encoding.UTF8.GetString(report.Content));
    }
}
