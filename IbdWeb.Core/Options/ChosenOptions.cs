using System.Text.Json.Nodes;

namespace IbdWeb.Core.Options;

/// <summary>
/// A result's settings include what the data chose. A repeat must leave that to be chosen again: given as options, it would
/// count as the user's own model, and lose the warnings that go with a choice.
/// </summary>
internal static class ChosenOptions
{
    /// <param name="settings">Of a result.</param>
    /// <param name="allowed">The names of the options that it added.</param>
    public static List<Option> In(JsonObject settings, IEnumerable<string> allowed)
    {
        List<Option> chosen = [.. allowed.Select(Vocabulary.Find).OfType<Option>()];

        // The engine followed from the model, and an exact one would keep an edge from being tried.
        if (chosen.Contains(Vocabulary.Habitat) || settings[Vocabulary.LatticeStep.Key] is null)
        {
            chosen.AddRange(Vocabulary.Engine, Vocabulary.LatticeStep);
        }

        return chosen;
    }
}
