namespace IbdWeb.Core.Pipelines;

/// <summary>
/// Works out the checksums that a result names while the fit runs, since a large file's takes seconds on one core.
/// Disposing of it waits for them, so that no file is read after its job has ended.
/// </summary>
internal sealed class EarlyHashing(List<InputFile> files, JobContext job) : IDisposable
{
    private readonly Task hashing =
        job.Threads > 1 ? Task.Run(() => files.ForEach(file => file.Hash(job.Cancellation))) : Task.CompletedTask;

    /// <summary>A failure is left for whoever asks for the checksum, which is then worked out again.</summary>
    public void Dispose() => hashing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
}
