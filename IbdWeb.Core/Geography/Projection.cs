namespace IbdWeb.Core.Geography;

/// <summary>
/// From the user's coordinates to the plane. Longitude and latitude go through the azimuthal equidistant projection
/// about <paramref name="Centre"/>, in km; with no centre, coordinates are already planar.
/// </summary>
internal sealed record Projection(Point? Centre)
{
    public const double EarthRadiusKm = 6371.0088;

    public static Projection Planar { get; } = new(Centre: null);

    /// <summary>The centre was rounded, so that it tells nothing of the places.</summary>
    public bool IsRound { get; init; }

    public bool IsGeographic => Centre is not null;

    public string Unit => IsGeographic ? "km" : "map units";

    public string DensityUnit => IsGeographic ? "per km²" : "per square map unit";

    /// <summary>One that has this <see cref="Unit"/>, for a stored run of which no more is known.</summary>
    public static Projection WithUnit(string unit) => unit == Planar.Unit ? Planar : new(default(Point));

    /// <summary>Centres on the mean direction from the Earth's centre, which is safe across longitude 180.</summary>
    public static Projection About(IEnumerable<Point> degrees)
    {
        double x = 0,
            y = 0,
            z = 0;
        foreach (var point in degrees.Distinct().OrderBy(p => p.X).ThenBy(p => p.Y))
        {
            double longitude = double.DegreesToRadians(point.X),
                latitude = double.DegreesToRadians(point.Y);
            x += Math.Cos(latitude) * Math.Cos(longitude);
            y += Math.Cos(latitude) * Math.Sin(longitude);
            z += Math.Sin(latitude);
        }

        return new Projection(
            new Point(
                double.RadiansToDegrees(Math.Atan2(y, x)),
                double.RadiansToDegrees(Math.Atan2(z, double.Hypot(x, y)))
            )
        );
    }

    /// <summary>The largest share by which distances near a projected point are stretched.</summary>
    public static double Distortion(Point projected)
    {
        var angle = double.Hypot(projected.X, projected.Y) / EarthRadiusKm;
        return angle < 1e-9 ? 0 : angle / Math.Sin(angle) - 1;
    }

    public Point ToPlane(Point point)
    {
        if (Centre is not { } centre)
        {
            return point;
        }

        var (sinCentre, cosCentre) = Math.SinCos(double.DegreesToRadians(centre.Y));
        var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(point.Y));
        var (sinEast, cosEast) = Math.SinCos(double.DegreesToRadians(Math.IEEERemainder(point.X - centre.X, 360)));
        double east = cosLatitude * sinEast,
            north = cosCentre * sinLatitude - sinCentre * cosLatitude * cosEast;
        var sinAngle = double.Hypot(east, north);
        var angle = Math.Atan2(sinAngle, sinCentre * sinLatitude + cosCentre * cosLatitude * cosEast);
        var scale = sinAngle == 0 ? 0 : EarthRadiusKm * angle / sinAngle;
        return new Point(scale * east, scale * north);
    }

    /// <summary>In degrees clockwise from the plane's y axis, at a projected point.</summary>
    public double BearingOfNorth(Point projected)
    {
        const double SmallStep = 1e-4;
        var here = ToUser(projected);
        var (from, to) = (ToPlane(here), ToPlane(here with { Y = here.Y + SmallStep }));
        return double.RadiansToDegrees(Math.Atan2(to.X - from.X, to.Y - from.Y));
    }

    public Point ToUser(Point point)
    {
        if (Centre is not { } centre)
        {
            return point;
        }

        var (sinCentre, cosCentre) = Math.SinCos(double.DegreesToRadians(centre.Y));
        var (sinAngle, cosAngle) = Math.SinCos(double.Hypot(point.X, point.Y) / EarthRadiusKm);
        var (sinBearing, cosBearing) = Math.SinCos(Math.Atan2(point.X, point.Y));
        var latitude = Math.Asin(Math.Clamp(sinCentre * cosAngle + cosCentre * sinAngle * cosBearing, -1, 1));
        var east = Math.Atan2(sinBearing * sinAngle, cosCentre * cosAngle - sinCentre * sinAngle * cosBearing);
        return new Point(
            Math.IEEERemainder(centre.X + double.RadiansToDegrees(east), 360),
            double.RadiansToDegrees(latitude)
        );
    }
}
