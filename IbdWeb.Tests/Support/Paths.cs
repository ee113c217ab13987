namespace IbdWeb.Tests.Support;

internal static class Paths
{
    public static string Checkout { get; } = FindCheckout(AppContext.BaseDirectory);

    public static string InCheckout(string relative) => Path.Combine(Checkout, relative);

    /// <summary>Other people's data, which may not be redistributed. The test is skipped without it.</summary>
    public static string OutsideData(string relative)
    {
        var path = Path.GetFullPath(Path.Combine(Checkout, "..", "shared", "data", relative));
        Skip.IfNot(Path.Exists(path), $"Needs outside data at ../shared/data/{relative}.");
        return path;
    }

    private static string FindCheckout(string folder) =>
        File.Exists(Path.Combine(folder, "IbdWeb.sln")) ? folder : FindCheckout(Path.GetDirectoryName(folder));
}
