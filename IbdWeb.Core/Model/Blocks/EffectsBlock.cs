using IbdWeb.Core.Numerics;

namespace IbdWeb.Core.Model;

/// <summary>What each layer does to the logarithm of dispersal, or of density. It is fitted per standard deviation of the layer, and reported per unit.</summary>
internal sealed class EffectsBlock : FittableBlock
{
    // Per standard deviation. The largest factors that a map may have are reached well before this.
    private const double LargestEffect = 3;

    private readonly Func<LayerEffects, double[]> effectsIn;
    private readonly Func<LayerEffects, double[], LayerEffects> with;

    private EffectsBlock(
        Quantity changed,
        Differences difference,
        Func<LayerEffects, double[]> effectsIn,
        Func<LayerEffects, double[], LayerEffects> with
    )
    {
        (Changed, Difference, this.effectsIn, this.with) = (changed, difference, effectsIn, with);
        Effect = new Quantity(
            $"{changed.Key}Effect",
            $"Effect on {changed.Key}",
            _ => "change in the logarithm per unit",
            (population, layer) => population.Effects is { } effects ? effectsIn(effects)[layer] : 0
        )
        {
            MayBeAbsent = true,
        };
    }

    public static EffectsBlock OnDispersal { get; } =
        new(
            Quantity.Dispersal,
            Differences.Dispersal,
            effects => effects.OnDispersal,
            (effects, values) => effects with { OnDispersal = values }
        );

    public static EffectsBlock OnDensity { get; } =
        new(
            Quantity.Density,
            Differences.Density,
            effects => effects.OnDensity,
            (effects, values) => effects with { OnDensity = values }
        );

    /// <summary>Dispersal or density.</summary>
    public Quantity Changed { get; }

    public Differences Difference { get; }

    public Quantity Effect { get; }

    public override string Name => $"{Changed.Key}-effects";

    public override IReadOnlyList<Quantity> Quantities => [Effect];

    /// <summary>On a lattice, even density is part of the overlaps.</summary>
    public override bool MovesLineages => true;

    public override bool IsPresentIn(Demography demography) =>
        demography.Effects is { } effects && effectsIn(effects).Any(effect => effect != 0);

    public override string Spell(Demography demography) =>
        demography.Effects is { } effects
            ? string.Join(
                ',',
                effects.Layers.Zip(effectsIn(effects), (layer, effect) =>
                    $"{layer.Name}={Spell(effect)}@{layer.Mean:G7}"
                )
            )
            : "";

    public override IReadOnlyList<Parameter> Parameters(ParameterContext context) =>
        Array.ConvertAll(LayersOf(context.Given), _ => new Parameter(-LargestEffect, LargestEffect));

    public override Demography Apply(Demography demography, double[] values, ParameterContext context) =>
        With(demography, [.. values.Zip(LayersOf(context.Given), (value, layer) => value / layer.Spread)]);

    public override double[] ValuesOf(Demography demography, ParameterContext context) =>
        [.. LayersOf(context.Given).Select((layer, index) => layer.Spread * Effect.ValueIn(demography, index))];

    public override IEnumerable<Readout> Readouts(double[] values, ParameterContext context) =>
        LayersOf(context.Given)
            .Select(
                (layer, index) =>
                    new Readout(Effect, values[index], Readout.Along(index, values.Length), value =>
                        value / layer.Spread
                    )
                    {
                        Part = (index, layer.Name),
                    }
            );

    public override IEnumerable<Control> Controls(Demography start, ControlContext context)
    {
        foreach (var (index, layer) in LayersOf(start).Index())
        {
            var effect = Effect.ValueIn(start, index);
            var reach = Rounding.ToDigits(Math.Max(0.75 / layer.Spread, 1.5 * Math.Abs(effect)), 1);
            Demography Moved(Demography demography, double value) =>
                With(
                    demography,
                    [
                        .. LayersOf(start)
                            .Select((_, other) => other == index ? value : Effect.ValueIn(demography, other)),
                    ]
                );
            yield return new Control(
                $"{Changed.Key}-effect-{index + 1}",
                $"{Effect.Title}, {layer.Name}",
                "change in the logarithm per unit",
                effect,
                Moved
            )
            {
                Least = -reach,
                Most = reach,
                Scale = ControlScale.Linear,
            };
        }
    }

    private static Layer[] LayersOf(Demography demography) => demography.Effects?.Layers ?? [];

    private Demography With(Demography demography, double[] byLayer) =>
        demography.Effects is { } effects ? demography with { Effects = with(effects, byLayer) } : demography;
}
