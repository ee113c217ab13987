namespace IbdWeb.Core.Options;

/// <summary>
/// A result's settings include what the data chose. A repeat must leave that to be chosen again: given as options, it would
/// count as the user's own model, and lose the warnings that go with a choice.
/// </summary>
internal static class ChosenOptions
{
    /// <param name="allowed">The names of the options that it added.</param>
    public static List<Option> In(IEnumerable<string> allowed)
    {
        List<Option> chosen = [.. allowed.Select(Vocabulary.Find).OfType<Option>()];

        // An edge that was chosen brought its lattice.
        if (chosen.Contains(Vocabulary.Habitat))
        {
            chosen.AddRange(Vocabulary.Engine, Vocabulary.LatticeStep);
        }

        return chosen;
    }
}
