using IbdWeb.Core.Geography;
using IbdWeb.Tests.Input.Fixtures;
using IbdWeb.Tests.Support;

namespace IbdWeb.Tests.Diagnostics;

public class BearingTests
{
    /// <summary>About the pole, meridians are the map's radii, so north turns by the whole difference in longitude.</summary>
    [Theory]
    [InlineData(40, -40)]
    [InlineData(-25, 25)]
    public void North_turns_towards_the_pole(double longitude, double bearing)
    {
        var map = new Projection(new Point(0, 90));

        Assert.Equal(bearing, map.BearingOfNorth(map.ToPlane(new Point(longitude, 70))), 1e-3);
    }

    /// <summary>Five degrees of longitude at the equator are as far as forty at 83° north.</summary>
    [Theory]
    [InlineData(0, 5, false)]
    [InlineData(83, 40, true)]
    public void A_direction_is_qualified_where_meridians_converge(double latitude, double width, bool isQualified)
    {
        var rows = Enumerable
            .Range(0, 60)
            .Select(id => $"s{id},{latitude + 0.5 * (id % 4 - 1.5)},{width * (id % 5) / 4}")
            .Prepend("id,latitude,longitude");
        var samples = string.Join('\n', rows);
        const string Model = "--ploidy 1 --genome 2500 --anisotropy 2,90";
        var segments = SimulatedStudies.Segments($"{Model} --dispersal 30 --density 0.03", samples);

        var result = Drafts.Of(Model).WithText("samples", samples).WithText("segments", segments).Fit();

        Assert.Equal(isQualified, result.Codes().Contains("bearing-varies"));
    }
}
