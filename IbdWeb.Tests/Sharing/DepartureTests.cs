using System.Globalization;
using IbdWeb.Core;
using IbdWeb.Core.Engines;
using IbdWeb.Core.Engines.Exact;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Input.Text;
using IbdWeb.Core.Model;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Tests.Support;
using MathNet.Numerics.Distributions;

namespace IbdWeb.Tests.Sharing;

/// <summary>Expected sharing with dates, histories, migrants, direction and selfing.</summary>
public class DepartureTests
{
    private const string TwoSides = "--interface 0,0,0,1 --dispersal 0.5,0.9 --density 20,45";

    private static readonly string Genome = $"--genome {string.Join(',', Enumerable.Repeat(150, 20))}";

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("--engine exact", 0.005, 20)]
    [InlineData("--engine lattice", 0.03, 6)]
    public void Expect_matches_every_reference_row(string engine, double tolerance, double longestCm)
    {
        var lines = File.ReadAllLines(Paths.InCheckout("IbdWeb.Tests/Reference/departures.csv"));
        var header = lines[0].Split(',');
        var rows = lines.Skip(1).Select(line => header.Zip(Fields.Of(line, ',')).ToDictionary()).ToList();
        Assert.Equal(63, rows.Count);
        Assert.All(rows.Where(row => Number(row["to_cm"]) <= longestCm), row =>
        {
            var draft = Drafts
                .Of(
                    $"{Genome} {engine} --interface 0,0,0,1 --generation-time 10 --bins {row["from_cm"]},{row["to_cm"]}"
                )
                .SetAll(header[5..11].Select(option => KeyValuePair.Create(option.Replace('_', '-'), row[option])))
                .WithText(
                    "samples",
                    $"id,x,y,date_bp\na,{row["x1"]},{row["y1"]},0\nb,{row["x2"]},{row["y2"]},{10 * Number(row["age2"])}"
                );

            Close.Within(Number(row["expected"]), Assert.Single(Expect(draft)), tolerance);
        });
    }

    /// <summary>Under the symmetric rule the regions' overlaps add up to one lineage's kernel at the sum of the clocks.</summary>
    [Theory]
    [InlineData(0.001, 0)]
    [InlineData(0.3, 0)]
    [InlineData(1, 3)]
    [InlineData(1.9, 3)]
    public void Two_clocks_add_up_as_one(double firstShare, double barrier)
    {
        SitePair[] pairs =
        [
            SitePair.Across(-1.5, -0.4, 1),
            SitePair.Across(2, -0.7, 0.5),
            SitePair.Across(0, 1.2, 3),
            SitePair.Across(0.8, 0.8),
        ];
        var movement = new Movement([0.4, 0.8], [1, 1], barrier);
        double[] equal = new double[8],
            unequal = new double[8];

        new HalfPlaneEngine(pairs).Compute(movement, [6], equal, JobContext.Unwatched);
        new TwoClockEngine(pairs).Compute(
            movement,
            [new Clocks(6 * firstShare, 6 * (2 - firstShare))],
            unequal,
            JobContext.Unwatched
        );

        Assert.All(Enumerable.Range(0, 4), pair =>
            Close.Within(equal[pair] + equal[pair + 4], unequal[pair] + unequal[pair + 4], 1e-7)
        );
    }

    /// <summary>At a rate of 2/3, F is 1/2: every length counts half, and so does density over 1 + F.</summary>
    [Fact]
    public void Selfing_is_a_shorter_genome_and_a_sparser_population()
    {
        const string Samples = "id,x,y\na,0,0\nb,3,1";

        var selfing = Expect(
            Drafts
                .Of($"--genome 100,200 --bins 4,8,20 --dispersal 1 --density 30 --selfing {2 / 3.0}")
                .WithText("samples", Samples)
        );

        var rescaled = Expect(
            Drafts.Of("--genome 50,100 --bins 2,4,10 --dispersal 1 --density 20").WithText("samples", Samples)
        );
        Assert.All(rescaled.Zip(selfing), bin => Close.Within(bin.First, bin.Second, 1e-5));
    }

    [Theory]
    [InlineData("--dispersal 0.7 --density 40")]
    [InlineData($"{TwoSides} --growth 0.5")]
    public void Many_dates_give_what_each_pair_does_alone(string model)
    {
        string[] rows = ["a,-2,0,0", "b,1,2,35", "c,3,-1,170", "d,-0.5,3,260", "e,-4,1,410", "f,2,2,750"];
        double[] Of(params IEnumerable<string> samples) =>
            Expect(
                Drafts
                    .Of($"{Genome} {model} --bins 4,8,12 --generation-time 10")
                    .WithText("samples", string.Join('\n', samples.Prepend("id,x,y,date_bp")))
            );

        // The youngest sample stays in each table, since time is counted from it.
        var alone = Enumerable
            .Range(0, 6)
            .SelectMany(first =>
                Enumerable
                    .Range(first + 1, 5 - first)
                    .SelectMany(second => Of(new[] { rows[0], rows[first], rows[second] }.Distinct())[^2..])
            );

        Assert.All(alone.Zip(Of(rows)), value => Close.Within(value.First, value.Second, 0.005));
    }

    [Fact]
    public void An_uncertain_date_averages_over_the_gap()
    {
        double Of(double years, double sd) =>
            Expect(
                Drafts
                    .Of($"{Genome} --dispersal 0.7 --density 40 --bins 6,10 --generation-time 10")
                    .WithText("samples", $"id,x,y,date_bp,date_sd\na,0,0,1000,0\nb,2,1,{1000 + years},{sd}")
            )[0];

        var average = Enumerable.Range(-40, 81).Sum(step => 0.1 * Normal.PDF(0, 1, 0.1 * step) * Of(50 + 12 * step, 0));

        Close.Within(average, Of(50, 120), 0.005);
        Assert.True(average < 0.9 * Of(50, 0));
    }

    /// <summary>The line is turned with the samples, and the bearing with both.</summary>
    [Theory]
    [InlineData("--barrier 2")]
    [InlineData("--barrier 2 --engine lattice")]
    public void Direction_is_told_on_the_map_and_not_from_the_interface(string more)
    {
        var upright = Expect(
            Drafts
                .Of($"{Genome} {TwoSides} --bins 4,8 --anisotropy 2,30 --barrier 2")
                .WithText("samples", "id,x,y\na,-1,0\nb,2,3")
        );

        var turned = Expect(
            Drafts
                .Of($"{Genome} {TwoSides} --bins 4,8 --interface 0,0,1,0 --anisotropy 2,120 {more}")
                .WithText("samples", "id,x,y\na,0,1\nb,3,-2")
        );

        Close.Within(upright[0], turned[0], more.Contains("lattice") ? 0.02 : 1e-6);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double[] Expect(Draft draft) =>
        [.. ExpectPipeline.Run(draft, [], JobContext.Unwatched).Select(row => row.Segments)];
}
