using IbdWeb.Core;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Tests.Input.Fixtures;
using IbdWeb.Tests.Support;
using static IbdWeb.Tests.Input.Fixtures.KnownStudy;

namespace IbdWeb.Tests.Input;

/// <summary>Each case spoils the known study in one way.</summary>
public class WarningTests
{
    private static readonly Dictionary<string, Func<Draft>> Cases = new()
    {
        ["missing-coordinates"] = () => Draft(samples: $"{Samples}{Id(99)},,"),
        ["samples-excluded"] = () => Draft($"--exclude {Id(1)}"),
        ["exclusion-not-found"] = () => Draft($"--exclude {Id(99)}"),
        ["two-coordinate-systems"] = () =>
            Draft(
                samples: WithColumn(WithColumn(SamplesAt(place => place, "id,lon,lat"), "x", _ => "1"), "y", _ => "2")
            ),
        ["count-column-ignored"] = () => Draft(samples: WithColumn(Samples, "n", _ => "7")),
        ["count-column-ignored, for the site"] = () =>
            Draft(samples: WithColumn(Samples, "sample_size", _ => $"{PerPlace}")),
        ["isolated-samples"] = () => Draft("--max-distance 30", $"{Samples}{Id(99)},250,0"),
        ["interface-leaves-parallel"] = () =>
            Draft("--interface -15,44.9,15,44.9", SamplesAt(place => (place.X / 4, 45 + place.Y / 3), "id,lon,lat")),
        ["length-may-be-megabases"] = () => Draft(segments: InMegabases),
        ["small-neighbourhood, in the past"] = () =>
            Draft("--growth 1 --genome 250", segments: CallerFiles.All["table"].Write(Segments)),
        ["unnamed-coordinates"] = () => Draft("--bins 4,8", CallerFiles.Coordinates, CallerFiles.Matrix()),
        ["coordinates-swapped"] = () => Draft(samples: SamplesAt(place => (place.X, place.Y - 75), "id,lon,lat")),
        ["coordinates-zero"] = () =>
            Draft(
                "--interface 20,40,20,50",
                SamplesAt(place => (place.X + 20, place.Y + 45), "id,lon,lat") + $"{Id(99)},0,0"
            ),
        ["projection-distortion"] = () => Draft(samples: SamplesAt(place => (6 * place.X, 6 * place.Y), "id,lon,lat")),
        ["samples-of-different-ages"] = () =>
            Draft(samples: WithColumn(Samples, "Date", row => row < 9 ? "201:400" : "601:800")),
        ["samples-of-different-ages, as in the AADR"] = () =>
            Draft(samples: WithColumn(Samples, "Date mean in BP in years before 1950 CE", row => $"{100 * row}")),
        ["samples-look-like-haplotypes"] = () =>
            Draft(
                samples: Lines(
                    Places
                        .SelectMany(
                            (place, row) =>
                                new[] { $"{Id(row)}.0,{place.X},{place.Y}", $"{Id(row)}.1,{place.X},{place.Y}" }
                        )
                        .Prepend("id,x,y")
                ),
                segments: Lines(
                    Segments.Select(s => $"{s.Id1}.{s.First % 2},{s.Id2}.{s.Second % 2},{s.Cm}").Prepend("id1,id2,cm")
                )
            ),
        ["samples-without-segments"] = () => Draft(samples: $"{Samples}{Id(99)},2.5,0"),
        ["segments-within-individual"] = () => Draft(segments: TableOf(AllSegments)),
        ["empty-file"] = () => Draft().WithText("segments", "", "second.csv"),
        ["duplicate-file"] = () => Draft().WithText("segments", Table, "second.csv"),
        ["duplicate-rows, of haplotypes"] = () =>
            Draft(segments: CallerFiles.All["hap-ibd"].Write([.. Segments, Segments.First(s => s.Cm is > 5 and < 9)])),
        ["duplicate-rows, in both orders"] = () =>
            Draft(
                segments: TableOf(Segments.SelectMany(s => new[] { s, s with { First = s.Second, Second = s.First } }))
            ),
        ["duplicate-rows, in one stretch"] = () => Draft(segments: TableOf([.. Segments, .. Segments.Take(30)])),
        ["duplicate-rows, without positions"] = () =>
            Draft(segments: CallerFiles.All["table"].Write([.. Segments, .. Segments])),
        ["bins-below-shortest-segment"] = () => Draft(segments: TableOf(Segments.Where(s => s.Cm >= 7))),
        ["segment-longer-than-chromosome"] = () => Draft(segments: $"{Table}{Id(0)},{Id(1)},1,0,270,270"),
        ["length-disagrees-with-positions"] = () =>
            Draft(
                segments: Lines(
                    Segments
                        .Select(s => $"{s.Id1},{s.Id2},{s.StartCm / 100},{s.EndCm / 100},{s.Cm}")
                        .Prepend("id1,id2,start_cm,end_cm,cm")
                )
            ),
        ["chromosome-without-segments"] = () => Draft(segments: TableOf(Segments.Where(s => s.Chromosome != 3))),
        ["chromosome-not-in-genome"] = () =>
            Draft().Without(Vocabulary.Genome).WithText("genome", "chr,cM\n1,250\n2,250\n3,250"),
        ["more-chromosomes-than-genome"] = () => Draft("--genome 1000"),
        ["positions-do-not-fit-genome"] = () => Draft("--genome 400,400,400,400"),
        ["genome-looks-like-morgans"] = () =>
            Draft("--genome 5.5,5.5 --bins 4,5", segments: CallerFiles.All["table"].Write(Segments)),
        ["genome-masked"] = () => Draft().WithText("mask", "chr,start,end\n1,5,50"),
        ["pairs-excluded"] = () => Draft("--max-pair-cm 100"),
        ["sharing-pile-up"] = () =>
            Draft(
                segments: TableOf([
                    .. Segments,
                    .. Segments
                        .Take(300)
                        .Select((s, index) => s with { Chromosome = 2, StartCm = 70 + index / 1000m, EndCm = 76 }),
                ])
            ),
        ["outside-map"] = () =>
            Draft(segments: CallerFiles.All["beagle4"].Write(Segments))
                .WithText("genetic-map", Lines(WaysOfSaving.Rows(Map).Where(row => !row.Contains("rs250")))),
        ["map-in-morgans"] = () => Draft().WithText("genetic-map", "1 rs1 0 1000\n1 rs2 2.5 250000000"),
        ["assumed-recombination-rate"] = () =>
            Draft(
                "",
                CallerFiles.HaploidSamples,
                Lines(
                    Segments
                        .Select(s => $"{s.First} {s.Second} {s.Chromosome} {s.StartCm * 13500:0} {s.EndCm * 13500:0} 0")
                        .Prepend("sample1 sample2 chr start end different")
                )
            ),
        ["close-relatives"] = () => Draft(segments: $"{Table}{Id(0)},{Id(5)},1,0,250,250\n{Id(0)},{Id(5)},2,0,250,250"),
        ["close-relatives, too far apart for the model"] = () =>
            Draft(segments: $"{Table}{Id(0)},{Id(47)},1,0,120,120"),
        ["influential-samples"] = () => Draft(samples: Samples.Replace($"{Id(0)},-6.5,-4.25", $"{Id(0)},-16.5,-4.25")),
        ["implausible-segments"] = () =>
            Draft(samples: $"{Samples}{Id(99)},90,0", segments: $"{Table}{Id(99)},{Id(40)},1,0,15,15"),
        ["places-closer-than-dispersal"] = () =>
            Draft(
                samples: Lines(
                    Places
                        .Select((place, row) => $"{Id(row)},{place.X + 0.01 * (row % PerPlace)},{place.Y}")
                        .Prepend("id,x,y")
                )
            ),
        ["small-neighbourhood"] = () => Draft("--genome 100", segments: CallerFiles.All["table"].Write(Segments)),
        ["few-units"] = () =>
            Draft($"--exclude {string.Join(',', Enumerable.Range(0, 24).Select(row => Id(2 * row)))}"),
        ["few-places"] = () =>
            Draft(
                $"--exclude {string.Join(',', Enumerable.Range(0, Places.Length).Where(row => Places[row].Y != 0).Select(Id))}"
            ),
        ["few-segments"] = () => Draft(segments: TableOf(Segments.Where((_, index) => index % 200 == 0))),
        ["coarse-lattice"] = () => Draft("--lattice-step 2"),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    private static string InMegabases =>
        Lines(
            Segments
                .Select(s => $"{s.Id1},{s.Id2},{s.Chromosome},{s.StartBp},{s.EndBp},{(s.EndBp - s.StartBp) / 1e6:F3}")
                .Prepend("id1,id2,chr,start,end,length")
        );

    [Fact]
    public void A_map_overrules_lengths_in_megabases() =>
        Draft(segments: InMegabases).WithText("genetic-map", Map).Fit().Matches(Reference, 1e-3);

    [Fact]
    public void Two_segments_determine_nothing() =>
        Assert.All(
            Draft("--differ none", segments: $"id1,id2,cm\n{Id(0)},{Id(4)},5\n{Id(1)},{Id(5)},9")
                .Fit()
                .Parameters.Values,
            estimate => Assert.Equal([null, null], estimate.Interval)
        );

    [Fact]
    public void A_total_is_not_a_chromosome() =>
        Draft()
            .Without(Vocabulary.Genome)
            .WithText("genome", "chr,cM\n1,500\n2,500\nTotal,1000")
            .IsRefused("duplicate-chromosome", "line 4", "'Total'");

    [Theory]
    [InlineData("sim_7.rep.1.ibd", "sim_8.rep.1.ibd")]
    [InlineData("map_7_GRCh_38.txt", "map_12_GRCh_38.txt")]
    [InlineData("chr7.part.1", "chr7.part.2")]
    [InlineData("run_2.7.ibd", "run_2.8.ibd")]
    public void A_files_chromosome_is_the_number_that_differs(string name, string sibling)
    {
        var files = Array.ConvertAll([name, sibling], given => Core.InputFile.OfText(given, ""));

        Assert.Equal("7", Core.Input.Tables.GeneticMap.ChromosomeInName(files[0], files));
    }

    [Fact]
    public void The_example_trips_no_check()
    {
        var example = SimulatedFit.Run(Example.Draft(), JobContext.Unwatched);

        Assert.Empty(example.Analysis.Notices);
        Assert.Empty(SimulatedFit.DraftFor(example.Draft, example.Settings, example.Segments).Inspect().Warnings);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Names))]
    public void Each_check_is_tripped_and_tells_link_holders_no_name(string name)
    {
        var analysis = FitPipeline.Run(Cases[name](), JobContext.Unwatched);

        var code = name.Split(',')[0];
        Assert.DoesNotContain(code, Reference.Codes());
        analysis.ToResult().Warns(code);
        analysis.ToResult(forOwner: false).Warns(code);
        Assert.DoesNotMatch(@"Zoë|\.csv", analysis.ToResult(forOwner: false).ToJson());
    }

    [Theory]
    [InlineData("close-relatives", "Zoë0 and Zoë5")]
    [InlineData("influential-samples", "See Zoë0.")]
    [InlineData("samples-without-segments", "Zoë99")]
    [InlineData("duplicate-file", "second.csv")]
    [InlineData("sharing-pile-up", "chromosome 2 at 70 to 76 cM")]
    [InlineData("chromosome-without-segments", "(3), 25%")]
    [InlineData("bins-below-shortest-segment", "Start --bins at 7.")]
    public void The_owner_is_told_where_to_look(string code, string mention) =>
        Cases[code]().Fit().Warns(code, mention);

    [Theory]
    [InlineData("duplicate-file")]
    [InlineData("duplicate-rows, of haplotypes")]
    public void What_is_surely_given_twice_counts_once(string name) => Cases[name]().Fit().Matches(Reference);

    [Theory]
    [InlineData("a,b,0.05", "length-looks-like-morgans")]
    [InlineData("a,b,5000000", "length-looks-like-bp")]
    [InlineData("a,a,5", "no-segments")]
    [InlineData("a,b,1700", "close-relatives")]
    public void Inspect_warns_before_any_fit(string row, string code) =>
        Assert.Contains(
            code,
            new Draft()
                .WithText("segments", $"id1,id2,length_cm\n{row}")
                .Inspect()
                .Warnings.Select(warning => warning.Code)
        );

    [Fact]
    public void Relatives_pooled_in_one_row_repeat_segments_honestly()
    {
        var pooled = Lines(
            Enumerable.Range(0, 8).Select(row => $"d{row},{row % 4 * 2},{row / 4 * 2},20").Prepend("id,x,y,count")
        );
        var calls = SimulatedStudies.Segments("--dispersal 0.5 --density 20", pooled);
        bool Warns(string segments) =>
            Drafts
                .Of("--ploidy 1 --genome 2500")
                .WithText("samples", pooled)
                .WithText("segments", segments)
                .Inspect()
                .Warnings.Any(warning => warning.Code == "duplicate-rows");

        Assert.False(Warns(calls));
        Assert.True(Warns(calls + Lines(calls.Split('\n').Skip(1).Take(1000))));
    }

    [Fact]
    public void The_ages_of_living_people_and_a_few_field_seasons_are_no_concern()
    {
        Assert.Equal(Reference.Codes(), Draft(samples: WithColumn(Samples, "age", row => $"{18 + row}")).Fit().Codes());
        Assert.Equal(
            Reference.Codes(),
            Draft(samples: WithColumn(Samples, "date", row => $"{2010 + row % 5}-06-{10 + row % 9}")).Fit().Codes()
        );
        Assert.Equal(
            Reference.Codes(),
            Draft(samples: WithColumn(Samples, "date", row => $"{43840 + 20 * row}")).Fit().Codes()
        );
    }

    private static string WithColumn(string table, string header, Func<int, string> value) =>
        Lines(WaysOfSaving.Rows(table).Select((row, index) => $"{row},{(index == 0 ? header : value(index))}"));
}
