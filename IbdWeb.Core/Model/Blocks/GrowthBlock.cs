namespace IbdWeb.Core.Model;

/// <summary>Density t generations ago is D·t^−γ (Ringbauer, Coop and Barton 2017).</summary>
internal sealed class GrowthBlock : OptionalBlock
{
    /// <summary>At −1 so few lived in the last moments that sharing between samples at one place is infinite.</summary>
    public const double LeastAtOnePlace = -0.9;

    public const string Unit = "exponent";

    private const double Least = -2;
    private const double Most = 5;

    public static Quantity Exponent { get; } = new("growth", "Growth", _ => Unit, (population, _) => population.Growth);

    public override string Name => "growth";

    public override IReadOnlyList<Quantity> Quantities => [Exponent];

    public override LayoutNeeds Needs => LayoutNeeds.Eras;

    public override string Wanted => $"a number from {Least} to {Most}";

    public override Demography? Given(Demography demography, double[] numbers) =>
        numbers is [>= Least and <= Most and var growth] ? demography with { Growth = growth } : null;

    public override bool IsPresentIn(Demography demography) => demography.Growth != 0;

    public override string Spell(Demography demography) => Spell(demography.Growth);

    public override IReadOnlyList<Parameter> Parameters(ParameterContext context) =>
        [new(context.Study.HasPairsAtOnePlace ? LeastAtOnePlace : Least, Most)];

    public override Demography Apply(Demography demography, double[] values, ParameterContext context) =>
        demography with
        {
            Growth = values[0],
        };

    public override double[] ValuesOf(Demography demography, ParameterContext context) => [demography.Growth];

    public override IEnumerable<Readout> Readouts(double[] values, ParameterContext context) =>
        [new(Exponent, values[0], [1], value => value)];

    public override double[]? Trend(Quantity quantity, double generation, ParameterContext context) =>
        quantity == Quantity.Density ? [-Math.Log(generation)] : null;

    public override IEnumerable<Control> Controls(Demography start, ControlContext context) =>
        [
            new(Name, Exponent.Title, Unit, start.Growth, (demography, growth) => demography with { Growth = growth })
            {
                Least = Math.Min(-1, start.Growth),
                Most = Math.Max(2, start.Growth),
                Scale = ControlScale.Linear,
            },
        ];

    public override string Statement(string? given, string unit)
    {
        var how = given is null ? "estimated" : $"fixed at {given}";
        return $"Density t generations ago was proportional to t^−γ, with γ {how}.";
    }
}
