using IbdWeb.Tests.Support;

namespace IbdWeb.Tests.Browser;

[Collection(nameof(Site))]
[Trait("Speed", "Slow")]
public class SimulateTests(Site site)
{
    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task Departures_and_a_habitat_are_simulated_fitted_and_carried_to_the_next_simulation()
    {
        await using var visit = await site.Visit();
        await visit.Go("/simulate?genome=600&columns=3&rows=3&interface=&dispersal=1&density=20");
        await visit.Page.GetByText("Extensions of the simple model").ClickAsync();
        await visit.Type("Direction of dispersal", "2,90");
        await visit.Type("Selfing rate", "0.25");
        await visit.Choose("Edge of the habitat", "The samples' outline");
        await visit.Type("Margin beyond the samples", "2");
        await visit.Press("Simulate and fit");

        await visit.Sees("True value");
        await visit.Press("Simulate this study");

        await visit.Sees("the run's own estimates");
        Assert.Equal("0.25", await visit.Field("Selfing rate").InputValueAsync());
        Assert.Equal("2", await visit.Field("Margin beyond the samples").InputValueAsync());
        var ratio = (await visit.Field("Direction of dispersal").InputValueAsync()).Split(',')[0];
        Close.Within(2, double.Parse(ratio, null), 0.3, what: "The fitted ratio");
    }
}
