using IbdWeb.Core;
using IbdWeb.Core.Genetics;
using IbdWeb.Core.Input.Habitats;
using IbdWeb.Core.Input.Habitats.Outlines;
using IbdWeb.Core.Model;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Core.Studies;
using IbdWeb.Tests.Support;
using NetTopologySuite.Geometries;
using static IbdWeb.Tests.Input.Habitats.Maps;

namespace IbdWeb.Tests.Input.Habitats;

public class LandTests
{
    private static readonly string Square = Areas(Box(0, 0, 100, 100));

    [Theory]
    [InlineData("Land", "Land", null)]
    [InlineData("samples", "Samples", null)]
    [InlineData("samples, 2.5", "Samples", 2.5)]
    public void A_word_is_itself_even_beside_a_file_of_that_name(string word, string source, double? margin)
    {
        var draft = Of("id,x,y\na,0,0").Set(Vocabulary.Settings, $$"""{"habitat":"{{word}}"}""");
        var merged = EarlierSettings.Apply(draft, Command.Expect, name => InputFile.OfText(name, Square));

        Assert.Equal(
            new HabitatChoice(Enum.Parse<HabitatSource>(source), margin),
            Settings.Resolve(merged, Command.Expect).Habitat
        );
        Assert.False(EarlierSettings.IsWord(Vocabulary.Exclude, word));
    }

    [Theory]
    [InlineData("--habitat coast.geojson", "a polygon file that exists")]
    [InlineData("--habitat samples,-1", "a margin of zero or more")]
    [InlineData("--habitat land --engine exact", "--engine lattice")]
    [InlineData("--habitat land", "needs latitude and longitude")]
    public void A_wrong_option_gets_its_remedy(string flags, string remedy) =>
        Refuses(() => Of("id,x,y\na,0,0", flags).Read(), "bad-option", remedy);

    [Theory]
    [InlineData("habitat")]
    [InlineData("regions")]
    public void Samples_barely_outside_go_to_the_nearest_point_and_are_counted(string option)
    {
        var map = Of("id,x,y\non,0,40\nrounded,100.01,30\nzq7,50,101\nzq8,-1,-1\nin,5,5")
            .WithText(option, Square)
            .Read();
        (double X, double Y)[] nearest = [(0, 40), (100, 30), (50, 100), (0, 0), (5, 5)];

        map.HoldsItsSamples();
        Assert.All(map.Samples.Rows.Zip(nearest), pair =>
            Assert.InRange(pair.First.Given.DistanceTo(new(pair.Second.X, pair.Second.Y)), 0, 0.002)
        );
        var notice = Assert.Single(map.Notices);
        Assert.Equal(("samples-moved", "They are zq7, zq8."), (notice.Code, notice.Private));
        Assert.Matches("^2 of .* by 1.4 map units at most", notice.Text);
        Assert.DoesNotContain("zq", notice.Text);
    }

    [Fact]
    public void Samples_on_an_outline_in_degrees_pass_in_silence()
    {
        var map = Land("id,lon,lat\na,10,40\nb,11.03,44\nc,12,41.7\nd,10.77,40", Areas(Box(10, 40, 12, 44)));

        map.HoldsItsSamples();
        Assert.Empty(map.Notices);
    }

    [Fact]
    public void A_sample_beyond_the_tip_of_a_spike_lands_on_it() =>
        Land("id,x,y\na,1,1\nb,101,18.1", Areas(Ring((0, 0), (100, 18), (0, 2)))).HoldsItsSamples();

    [Fact]
    public void A_sample_far_outside_is_refused()
    {
        Refuses(
            () => Land("id,x,y\na,5,5\nb,110,50", Square),
            "sample-outside-habitat",
            "line 3",
            "'b'",
            "by 10 map units"
        );
        Refuses(() => Land("id,x,y\na,5000,5\nb,5001,5", Square), "sample-outside-habitat", "'a'", "so are b");
    }

    [Theory]
    [InlineData("0.001", 50)]
    [InlineData("8", 800)]
    public void Land_is_kept_for_ten_extents_or_a_hundred_dispersals(string dispersal, double margin)
    {
        var map = Of("id,x,y\na,0,0\nb,3,4", $"--dispersal {dispersal}")
            .WithText("habitat", Areas(Box(-1e6, -1, 1e6, 1e6)))
            .Read();

        Assert.Equal(new Envelope(-margin, 3 + margin, -1, 4 + margin), map.Land.EnvelopeInternal);
    }

    [Theory]
    [InlineData("[[179,-1],[-179,-1],[-179,1],[179,1],[179,-1]]")]
    [InlineData("[[-179,-1],[-179,1],[179,1],[179,-1],[-179,-1]]")]
    [InlineData("[[179,-1],[181,-1],[181,1],[179,1],[179,-1]]")]
    [InlineData("[[179,-1],[180,-1],[-180,-1],[-179,-1],[-179,1],[-180,1],[180,1],[179,1],[179,-1]]")]
    [InlineData("[[179,-1],[180,-1],[180,1],[179,1],[179,-1]]", "[[-180,-1],[-179,-1],[-179,1],[-180,1],[-180,-1]]")]
    public void Each_way_of_crossing_longitude_180_gives_one_piece(params string[] rings)
    {
        var land = Land("id,lon,lat\na,179.5,0\nb,-179.2,0.5", Areas(rings)).Land;

        Assert.Equal(1, land.NumGeometries);
        Close.Within(AreaOnGlobe(2, -1, 1), land.Area, 1e-4);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(180)]
    public void A_box_wider_than_half_the_globe_is_not_turned_inside_out(double east)
    {
        var map = Regions("id,lon,lat\na,0,45\nb,5,50", Areas(Box(-east, 30, east, 60)));

        Assert.Equal([0, 0, -1], new[] { map.At(90, 45), map.At(-90, 45), map.At(0, 65) });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_cap_round_a_pole_has_no_slit(int sign)
    {
        var parallel = Ring(Enumerable.Range(0, 12).Select(step => (step * 30.0 - 170, sign * 85.0)));
        var land = Land($"id,lon,lat\na,20,{sign * 86}\nb,100,{sign * 88}", Areas(parallel)).Land;
        var radiusKm = Core.Geography.Projection.EarthRadiusKm * double.SinPi(5 / 180.0);

        Close.Within(AreaOnGlobe(360, 85, 90), land.Area, 2e-3);
        Close.Within(2 * Math.PI * radiusKm, land.Length, 2e-3);
    }

    // The areas are those of the main islands in any atlas.
    [Theory]
    [InlineData("a,-6.3,53.3\nb,-7.3,54.6\nc,-8.5,52", 84_400)]
    [InlineData("a,-72.3,19.2\nb,-70,18.8", 76_200)]
    [InlineData("a,110.5,0\nb,117,5.5\nc,114.7,4.5", 748_000)]
    public void The_countries_of_an_island_dissolve_into_it(string samples, double areaKm2)
    {
        var land = Assert.IsType<Polygon>(BuiltIn(samples).Land);

        Assert.Empty(land.Holes);
        Close.Within(areaKm2, land.Area, 0.04);
    }

    [Fact]
    public void The_Old_World_has_few_vertices_its_straits_and_no_hole_but_the_Caspian()
    {
        var map = BuiltIn("madrid,-3.7,40.4\nmoscow,37.6,55.8\ncairo,31.2,30\nlondon,-0.1,51.5\ntehran,51.4,35.7");

        map.HoldsItsSamples();
        Assert.Equal(2, map.Land.NumGeometries);
        Assert.InRange(map.Land.NumPoints, 1000, Simplifier.MostVertices + 100);
        Assert.Equal([-1, -1, -1, 0], new[] { map.At(51, 42), map.At(-5.6, 35.95), map.At(34, 43), map.At(20, 10) });
        Assert.Single(Polygons.In(map.Land).SelectMany(part => part.Holes));
    }

    // The Old World encloses the Caspian. In the New, rounding closes the mouth of Pearl Harbor.
    [Theory]
    [InlineData(50, 20, 51, 42)]
    [InlineData(-85, 15, -157.98, 21.35)]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public void No_border_leaves_a_sliver_before_simplifying(
        double longitude,
        double latitude,
        double waterX,
        double waterY
    )
    {
        var centre = new Core.Geography.Point(longitude, latitude);
        var samples = new SampleTable("", [new Sample("a", centre)], [], new Core.Geography.Projection(centre));
        var land = Coastlines.Within(new Window(new SampleSpread(samples), samples.Projection, margin: 10_000));

        var water = Assert.Single(Polygons.In(land).SelectMany(part => part.Holes));
        var turns = Math.Round((water.Coordinate.X - waterX) / 360);
        Assert.True(water.EnvelopeInternal.Contains(waterX + 360 * turns, waterY));
    }

    [Fact]
    public void Chukotka_is_one_land_across_longitude_180()
    {
        var map = BuiltIn("west,177,67\neast,-177,67");

        Assert.Empty(Assert.IsType<Polygon>(map.Land).Holes);
        Assert.Equal([0, 0, -1], new[] { map.At(180, 67), map.At(-179.99, 67.5), map.At(180, 62) });
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public void Every_shore_of_the_globe_can_be_read() =>
        Assert.All(
            [
                "a,0,-80\nb,120,-75",
                "a,-40,75\nb,-45,65",
                "a,178,-17.8\nb,179.3,-16.6",
                "a,-100,40\nb,-60,-10",
                "a,135,-25",
            ],
            samples => BuiltIn(samples).HoldsItsSamples()
        );

    [Fact]
    public void A_sample_just_offshore_comes_to_the_coast_and_one_at_sea_is_refused()
    {
        // The Landes coast runs straight along 1.25° W, some 12 km from the boat.
        const string Inland = "paris,2.35,48.85\nlyon,4.83,45.76\n";
        var map = BuiltIn($"{Inland}boat,-1.4,44.4");
        var unmoved = Core.Geography.Projection.About([new(2.35, 48.85), new(4.83, 45.76), new(-1.4, 44.4)]);

        map.HoldsItsSamples();
        Assert.Equal(unmoved, map.Samples.Projection);
        Assert.InRange(map.Samples.Rows[2].Given.DistanceTo(new(-1.26, 44.4)), 0, 0.06);
        Assert.Equal("They are boat.", Assert.Single(map.Notices).Private);
        Refuses(() => BuiltIn($"{Inland}ship,-4,45"), "sample-outside-habitat", "'ship'", "polygon file");
    }

    [Fact]
    public void Land_that_is_apart_is_named_if_segments_in_the_fit_join_it()
    {
        var map = Land(
            "id,x,y,count\na,1,1,5\nb,2,2,5\nc,11,1,2\nd,12,2,1\ne,21,1,1",
            Areas(Box(0, 0, 3, 3), Box(10, 0, 13, 3), Box(20, 0, 23, 3))
        );
        var plain = new ModelChoice(Differences.Both, Demography.Unit, []);
        void Check((int, int, double)[] segments, ErrorModel errors = null, ModelChoice model = null) =>
            Landmasses.Check(
                map.Land,
                Study.Of(map.Samples, new Inheritance([100], 2, Settings.UsualBins, errors), segments),
                model ?? plain,
                mayBridge: true
            );
        static ErrorModel FalseCalls(double perCm) => new TabulatedErrors([1, 20], [1, 1], [perCm, perCm], [0, 0]);
        (int, int, double)[] within = [(0, 1, 4), (2, 3, 4)];
        (int, int, double)[] across = [.. within, (0, 2, 4), (0, 2, 5)];

        Check(within);
        Check(across, model: plain.Fitting(Blocks.Migration));
        Check(across, FalseCalls(1e-2));
        Assert.Throws<InputException>(() => Check(across, FalseCalls(1e-6)));
        var refusal = Assert.Throws<InputException>(() => Check(across));
        Assert.Equal("habitat-disconnected", refusal.Code);
        Assert.Contains("around 11, 1 is apart, with 3 samples (c, d) and 2 segments", refusal.Message);
        Assert.DoesNotContain("21, 1", refusal.Message);
    }

    private static ReadMap BuiltIn(string samples) => Of($"id,lon,lat\n{samples}", "--habitat land").Read();
}
