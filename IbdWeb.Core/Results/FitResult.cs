using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using IbdWeb.Core.Calling;
using IbdWeb.Core.Diagnostics;
using IbdWeb.Core.Diagnostics.Checks;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Results;

/// <summary>The result as users get and store it; docs/results.md describes each field. Fields may be added, never changed.</summary>
internal sealed record FitResult
{
    public const string ReferenceKey = "referenceGeneration";
    public const string TooSparse = "markers-too-sparse";

    public int SchemaVersion { get; init; } = 1;

    public required bool Converged { get; init; }

    public required double LogLikelihood { get; init; }

    /// <summary>Absent from results of release 1.0.0.</summary>
    public Calibration? Calibration { get; init; }

    public required DataSummary Data { get; init; }

    public required OrderedDictionary<string, Estimate> Parameters { get; init; }

    public required OrderedDictionary<string, Estimate> Derived { get; init; }

    /// <summary>For a simulated study, by the keys of <see cref="Parameters"/>.</summary>
    public OrderedDictionary<string, double>? Truth { get; init; }

    /// <summary>For a study simulated on a map: whether that was not flat. <see cref="Truth"/> then has its means over the fitted area.</summary>
    public bool? TruthHasRelief { get; init; }

    /// <summary>For a simulated study, the options that made it.</summary>
    public JsonObject? Simulation { get; init; }

    /// <summary>For each parameter whose history is fitted, its <see cref="HistoryPoint"/>s; and referenceGeneration.</summary>
    public JsonObject? History { get; init; }

    /// <summary>The options that give the fitted population to expect and simulate, by their keys.</summary>
    public OrderedDictionary<string, string>? AsGiven { get; init; }

    public HabitatSummary? Habitat { get; init; }

    public InterfaceSummary? Interface { get; init; }

    public Heterogeneity? Heterogeneity { get; init; }

    public IReadOnlyList<ComparedModel>? Comparison { get; init; }

    public IReadOnlyList<BarrierResult>? Barriers { get; init; }

    public IReadOnlyList<EffectResult>? Effects { get; init; }

    /// <summary>Absent from results of release 1.0.0, whose assumptions were not checked.</summary>
    public IReadOnlyList<CheckResult>? Checks { get; init; }

    /// <summary>The departures that --auto added, by the names of their options.</summary>
    public IReadOnlyList<string>? Allowed { get; init; }

    /// <summary>What the choice of model could not weigh.</summary>
    public IReadOnlyList<NotTried>? NotTried { get; init; }

    /// <summary>The models that fit as well as the chosen one. Their range spans the intervals of all.</summary>
    public RefitsSummary? Ties { get; init; }

    public RefitsSummary? Sensitivity { get; init; }

    /// <summary>Where the model does not fit: the segments and places whose counts are farthest from it.</summary>
    public IReadOnlyList<Stray>? MisfitsMost { get; init; }

    public RelativesSummary? Relatives { get; init; }

    /// <summary>Absent unless the segments were called from genotypes.</summary>
    public CallingSummary? Calling { get; init; }

    public RegressionResult? Regression { get; init; }

    public SuggestedRemedy? Remedy { get; init; }

    public required IReadOnlyList<Warning> Warnings { get; init; }

    public SurfaceResult? Surface { get; init; }

    public required JsonObject Settings { get; init; }

    /// <summary>Only the options that the user gave. Absent from results of releases before 1.2.0.</summary>
    public JsonObject? Asked { get; init; }

    public required Provenance Provenance { get; init; }

    [JsonIgnore]
    public bool IsTrustworthy => Converged && !HasWarning(FitWarnings.Undetermined);

    public bool HasWarning(string code) => Warnings.Any(warning => warning.Code == code);

    [JsonIgnore]
    public double? ReferenceGeneration => (double?)History?[ReferenceKey];

    [JsonIgnore]
    public bool Misfits => HasWarning(Misfit.Code);

    /// <summary>The genotypes gave no segments, so nothing was fitted.</summary>
    [JsonIgnore]
    public bool HasOnlyRegression => HasWarning(TooSparse);

    public static FitResult Parse(string json) =>
        JsonSerializer.Deserialize(json, ResultJson.Readable.FitResult)
        ?? throw new JsonException("A result cannot be null.");

    public string ToJson() => JsonSerializer.Serialize(this, ResultJson.Readable.FitResult);
}

internal sealed record DataSummary(
    long Samples,
    int Rows,
    int Places,
    long Pairs,
    long SegmentsRead,
    long SegmentsUsed,
    double GenomeCm,
    OrderedDictionary<string, long>? SamplesByRegion
)
{
    /// <summary>By reason. Absent from results of release 1.0.0.</summary>
    public OrderedDictionary<string, long>? SegmentsLeftOut { get; init; }

    /// <summary>Pieces that a mask cut off. With these, the segments read less those left out are the segments used.</summary>
    public long? SegmentsAdded { get; init; }

    /// <summary>From the youngest sample to the oldest. Absent unless dates were used.</summary>
    public double? GenerationsSpanned { get; init; }

    public static string KeyOf(Loss reason) => JsonNamingPolicy.CamelCase.ConvertName(reason.ToString());

    public DataSummary With(SegmentAccount account) =>
        this with
        {
            SegmentsLeftOut = new(
                account.Losses.Select(loss => KeyValuePair.Create(KeyOf(loss.Reason), loss.Segments))
            ),
            SegmentsAdded = account.Added > 0 ? account.Added : null,
        };
}

/// <summary>What it takes to weigh one fit's log-likelihood against another's.</summary>
/// <param name="Parameters">That are free; one under a penalty counts as a part.</param>
/// <param name="Overstatement">By how much the composite likelihood overstates the evidence.</param>
internal sealed record Calibration(double Parameters, double Overstatement);

/// <summary>A bound that the data do not give is null.</summary>
internal sealed record Estimate(
    [property: JsonPropertyName("estimate")] double Value,
    double?[] Interval,
    double?[] FisherInterval,
    string Unit
)
{
    /// <summary>If its interval is open, an estimate means nothing and must not be quoted.</summary>
    [JsonIgnore]
    public bool IsDetermined => Interval is [not null, not null];
}

internal sealed record HistoryPoint(double Generation, double Estimate, double?[] Interval)
{
    /// <summary>Before the youngest sample, where the table does not say when that lived.</summary>
    public double? YearsAgo { get; init; }

    /// <summary>Before 1950, where it does.</summary>
    public double? YearsBp { get; init; }
}

/// <summary>How far beyond the samples' outline the data put the habitat's edge.</summary>
internal sealed record HabitatSummary(double Margin);

/// <summary>The p-value is of this test alone; whether it fails allows for their number.</summary>
internal sealed record CheckResult(string Departure, double PValue, bool Fails, bool Matters)
{
    /// <summary>The largest change in ln(dispersal) or ln(density) that allowing for it would bring. Absent before release 1.2.0.</summary>
    public double? Moves { get; init; }
}

/// <summary>One option to set in a refit, and what that does.</summary>
internal sealed record SuggestedRemedy(string Action, string Option, string Value);

internal sealed record InterfaceSummary(double[] Line, bool Searched);

internal sealed record Heterogeneity(
    double PValue,
    double? DispersalPValue,
    double? DensityPValue,
    double? BarrierPValue
);

/// <summary>Its p-value tests it against the model in which both differ.</summary>
internal sealed record ComparedModel(
    string Differ,
    double LogLikelihood,
    double Criterion,
    double EffectiveParameters,
    double? PValue
);

/// <summary>A <see cref="Notice"/> as JSON has it. Results of releases before 1.2.0 have only the code and the message.</summary>
internal sealed record Warning(string Code, string Message)
{
    /// <summary>The name of the option at fault.</summary>
    public string? Option { get; init; }

    public IReadOnlyList<OptionValue>? Remedies { get; init; }

    public static Warning ForOwner(Notice notice) => Of(notice, notice.Message, notice.Remedies);

    public static Warning ForLinkHolder(Notice notice) =>
        Of(notice, notice.Text, notice.Remedies.Where(remedy => !remedy.Option.IsPrivate));

    public Notice ToNotice() =>
        new Notice(Code, Vocabulary.Find(Option ?? ""), Message).Offering(
            (Remedies ?? []).Select(remedy => remedy.ToRemedy())
        );

    private static Warning Of(Notice notice, string message, IEnumerable<Remedy> remedies) =>
        new(notice.Code, message)
        {
            Option = notice.Option?.Name,
            Remedies = [.. remedies.Select(remedy => new OptionValue(remedy.Option.Name, remedy.Value))],
        };
}

/// <summary>A <see cref="Remedy"/> as JSON has it.</summary>
internal sealed record OptionValue(string Option, string Value)
{
    public Remedy ToRemedy() => new(Vocabulary.Named(Option), Value);
}

internal sealed record Provenance(string Version, IReadOnlyList<InputDigest> Inputs)
{
    public static string CurrentVersion { get; } = typeof(Provenance).Assembly.GetName().Version?.ToString(3) ?? "";
}

internal sealed record InputDigest(string? Name, string Option, string Sha256);

internal sealed record Inspection(
    string Format,
    long Segments,
    int Individuals,
    double? TotalLengthCm,
    int? Samples,
    int? Places,
    IReadOnlyList<Warning> Warnings
)
{
    /// <summary>Of genotypes: every marker that was read.</summary>
    public long? Markers { get; init; }

    /// <summary>Those of the autosomes that are common and well typed, before any are masked.</summary>
    public long? UsableMarkers { get; init; }

    public string ToJson() => JsonSerializer.Serialize(this, ResultJson.Readable.Inspection);
}

/// <summary>What ibdweb call prints.</summary>
internal sealed record CallOutcome(CallingSummary Calling, IReadOnlyList<Warning> Warnings)
{
    public string ToJson() => JsonSerializer.Serialize(this, ResultJson.Readable.CallOutcome);
}

[JsonSerializable(typeof(FitResult))]
[JsonSerializable(typeof(Inspection))]
[JsonSerializable(typeof(CallOutcome))]
[JsonSerializable(typeof(Warning[]))]
[JsonSerializable(typeof(HistoryPoint[]))]
internal sealed partial class ResultJson : JsonSerializerContext
{
    public static ResultJson Readable { get; } =
        new(
            new JsonSerializerOptions(JsonSerializerDefaults.Web)
            {
                WriteIndented = true,
                NewLine = "\n",
                DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
                Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            }
        );
}
