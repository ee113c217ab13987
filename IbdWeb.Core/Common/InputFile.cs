using System.Security.Cryptography;
using System.Text;

namespace IbdWeb.Core;

/// <summary>A file that can be read more than once, wherever it is kept.</summary>
internal sealed class InputFile(string name, Func<Stream> open)
{
    private string? sha256;

    public string Name => name;

    /// <summary>The option that it was given for, which its errors name as the one at fault.</summary>
    public Option? Option { get; private init; }

    /// <summary>See <see cref="SideFiles"/>.</summary>
    private IReadOnlyList<InputFile> Sides { get; init; } = [];

    public string Sha256 => Hash(CancellationToken.None);

    public static InputFile AtPath(string path, string? name = null) => new(name ?? path, () =>
        {
            var stream = OpenFileOrPipe(path, name ?? path);
            if (stream.CanSeek)
            {
                return stream;
            }

            // Each reading of a pipe would take rows from the next.
            stream.Dispose();
            throw new InputException(
                "not-a-file",
                $"{name ?? path} is a pipe, and inputs are read more than once. Save it to a file; gzip needs no unpacking."
            );
        });

    public static FileStream OpenFileOrPipe(string path, string name)
    {
        try
        {
            return new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.Read | FileShare.Delete,
                1 << 16,
                FileOptions.SequentialScan
            );
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var why =
                Directory.Exists(path) ? "is a folder"
                : File.Exists(path) ? "may not be read"
                : "does not exist";
            throw new InputException("missing-file", $"{name} {why}. Check the path.");
        }
    }

    public static InputFile OfBytes(string name, byte[] content) =>
        new(name, () => new MemoryStream(content, writable: false));

    public static InputFile OfText(string name, string content) => OfBytes(name, Encoding.UTF8.GetBytes(content));

    public InputFile For(Option? option) =>
        option == Option ? this : new InputFile(name, open) { Option = option, Sides = Sides };

    public InputFile With(IReadOnlyList<InputFile> sides) =>
        sides.Count == 0 ? this : new InputFile(name, open) { Option = Option, Sides = sides };

    /// <summary>Its side file with this ending, if that was given too.</summary>
    public InputFile? Beside(string ending) =>
        Sides.FirstOrDefault(side => side.Name.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    public Stream Open()
    {
        try
        {
            return open();
        }
        catch (InputException unreadable) when (Option is not null && unreadable.Mistakes[0].Option is null)
        {
            throw unreadable.About(Option);
        }
    }

    /// <summary>The checksum, which is worked out only once.</summary>
    public string Hash(CancellationToken cancellation)
    {
        if (sha256 is null)
        {
            using var stream = Open();
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            var buffer = new byte[1 << 16];
            while (stream.Read(buffer) is > 0 and var count)
            {
                cancellation.ThrowIfCancellationRequested();
                hash.AppendData(buffer, 0, count);
            }

            sha256 = Convert.ToHexStringLower(hash.GetHashAndReset());
        }

        return sha256;
    }

    public InputException Error(string code, string problem) => new(code, $"{name}: {problem}", Option);

    public InputException Error(string code, long line, string problem) =>
        new(code, $"{name}, line {line}: {problem}", Option);
}
