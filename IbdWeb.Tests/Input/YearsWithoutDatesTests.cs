using IbdWeb.Tests.Input.Fixtures;
using IbdWeb.Tests.Support;

namespace IbdWeb.Tests.Input;

/// <summary>A generation time where no sample has a date.</summary>
public class YearsWithoutDatesTests
{
    private const string Counts =
        "distance,from_cm,to_cm,pairs,segments\n1,4,7,900,90\n1,7,20,900,40\n3,4,7,900,50\n3,7,20,900,9\n";

    private static readonly string WithOtherYears = KnownStudy.Lines(
        BaseStudy
            .SampleRows.Select((row, index) => $"{row[0]},{row[1]},{row[2]},{1980 + index}")
            .Prepend("id,latitude,longitude,publication year")
    );

    [Theory]
    [InlineData("--growth 1")]
    [InlineData("--density-history 10:1,30:0.5")]
    [InlineData("--auto true")]
    public void It_changes_no_estimate_of_a_model_that_may_have_a_past(string model)
    {
        var (plain, timed) = (BaseStudy.Draft(model).Fit(), BaseStudy.Draft($"{model} --generation-time 25").Fit());
        timed.Matches(plain);
        Assert.Equal(plain.Codes(), timed.Codes());
    }

    [Fact]
    public void It_gives_a_history_in_years()
    {
        var points = BaseStudy.Draft("--density-history fit --generation-time 25").Fit().History["density"].AsArray();
        Assert.NotEmpty(points);
        Assert.All(points, point => Assert.Equal(25 * (double)point["generation"], (double)point["yearsAgo"], 1e-9));
    }

    [Fact]
    public void With_dates_the_years_are_named_as_those_before_1950()
    {
        var dated = KnownStudy.Lines(
            BaseStudy
                .SampleRows.Select(row => $"{row[0]},{row[1]},{row[2]},-70")
                .Prepend("id,latitude,longitude,date_bp")
        );
        var draft = BaseStudy.Draft("--density-history fit --generation-time 2", ("samples", "samples.csv", dated));

        var first = draft.Fit().History["density"][0];

        Assert.Null(first["yearsAgo"]);
        Assert.Equal(2 * (double)first["generation"] - 70, (double)first["yearsBp"], 1e-9);
    }

    [Fact]
    public void It_is_refused_where_nothing_uses_it()
    {
        BaseStudy
            .Draft("--generation-time 25", ("samples", "samples.csv", WithOtherYears))
            .IsRefused("no-dates", "publication year");
        Drafts
            .Of("--genome 500 --generation-time 25")
            .WithText("segments", Counts)
            .IsRefused("bad-option", "--generation-time");
    }

    [Fact]
    public void A_column_that_might_hold_the_dates_is_named()
    {
        var draft = BaseStudy.Draft("--growth 1 --generation-time 25", ("samples", "samples.csv", WithOtherYears));
        draft.Fit().Warns("no-dates", "one generation", "publication year");
    }

    [Fact]
    public void Counts_by_distance_take_it_with_growth()
    {
        var plain = Drafts.Of("--genome 500 --growth 1").WithText("segments", Counts).Fit();
        var timed = Drafts.Of("--genome 500 --growth 1 --generation-time 25").WithText("segments", Counts).Fit();
        timed.Matches(plain);
    }

    [Fact]
    public void An_inspection_takes_it_for_any_model() =>
        Assert.Equal(BaseStudy.SegmentRows.Length, BaseStudy.Draft("--generation-time 25").Inspect().Segments);
}
