namespace IbdWeb.Core.Engines;

internal static class GaussianTail
{
    private const double SoftenedFrom = 300;

    /// <summary>exp(−exponent), but never zero: a segment between absurdly distant samples keeps a finite, monotone likelihood.</summary>
    public static double Decay(double exponent) => exponent < SoftenedFrom
        ? Math.Exp(-exponent)
        : Math.Exp(-SoftenedFrom - 10 * Math.Log(1 + (exponent - SoftenedFrom) / 10));

    public static double Above(double standardScore) => standardScore switch
    {
        > 8.5 => 0,
        < -8.5 => 1,
        _ => MathNet.Numerics.SpecialFunctions.Erfc(standardScore / Math.Sqrt(2)) / 2,
    };
}
