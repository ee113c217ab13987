using System.Text.Json;
using System.Text.Json.Serialization;
using IbdWeb.Core.Results;

namespace IbdWeb.Core.Views;

/// <summary>The charts that need the data. They are stored with the run, and hold nothing that a link holder may not see.</summary>
internal sealed record Evidence(Transect Transect, List<Chart> ByLength, List<Chart> ByDistance, Chart Residuals, List<Chart> Profiles, List<Chart> Support, Chart? Joint, Chart? History)
{
    public int Version { get; init; } = 1;

    public static Evidence Of(Analysed analysed, Work work)
    {
        work.Report(0, "Drawing the charts");
        var (study, design, optimum) = (analysed.Study, analysed.Fit.Design, analysed.Fit.Optimum);
        var (maps, uncertain, unit) = (new StudyMaps(analysed), new UncertaintyCharts(analysed), study.Samples.Projection.Unit);
        var agreement = new Agreement(design.Habitat, design.Layout.Cells, design.Tally, study.Weights.Bins);
        var expected = optimum.Likelihood.Surface.Expected;
        return new Evidence(
            Transect.Of(Scene.Pooling(design.Habitat, study.Inheritance, study.Settings.Assumptions, unit), maps.TransectPath(), optimum.Demography, work),
            agreement.ByLength(expected), agreement.ByDistance(expected, maps.Grain, unit), maps.Residuals(),
            new Profiles(analysed, work).Charts(analysed.ToResult(forOwner: false)),
            analysed.Search is { } search ? [.. maps.Support(search)] : [], uncertain.Joint(), uncertain.DensityThroughTime());
    }

    public static Evidence Parse(string json) => JsonSerializer.Deserialize<Evidence>(json, StoredJson.Options) ?? throw new JsonException("Evidence cannot be null.");

    public string ToJson() => JsonSerializer.Serialize(this, StoredJson.Options);
}

internal static class StoredJson
{
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        IgnoreReadOnlyProperties = true,
        Converters = { new JsonStringEnumConverter() },
    };
}
