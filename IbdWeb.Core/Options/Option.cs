using System.Text.Json;

namespace IbdWeb.Core.Options;

[Flags]
internal enum Command
{
    Fit = 1,
    Expect = 2,
    Simulate = 4,
    Inspect = 8,
    Any = Fit | Expect | Simulate | Inspect,
}

internal enum OptionKind
{
    Text,
    Flag,
    File,
    Files,
    TextOrFile,
}

/// <summary>One option: a flag, a form field and a key of <c>settings</c>, all by the same name.</summary>
internal sealed record Option(string Name, OptionKind Kind, Command UsedBy, string Help)
{
    public string Key =>
        JsonNamingPolicy.CamelCase.ConvertName(
            string.Concat(Name.Split('-').Select(word => char.ToUpperInvariant(word[0]) + word[1..]))
        );

    public string[] Choices { get; init; } = [];

    /// <summary>Its text names samples or the user's columns, so link holders do not see it.</summary>
    public bool IsPrivate { get; init; }

    /// <summary>Its texts add up, as if parted by semicolons.</summary>
    public bool IsRepeatable { get; init; }

    public bool TakesFiles => Kind is OptionKind.File or OptionKind.Files or OptionKind.TextOrFile;

    public override string ToString() => $"--{Name}";
}
