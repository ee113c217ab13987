namespace IbdWeb.Server.Hosting;

/// <summary>A run's id is its link, so the log holds only the start of it.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Runs are stored in {Place}")]
    public static partial void StoringIn(this ILogger log, string place);

    [LoggerMessage(LogLevel.Information, "Run {Run} started, try {Try}")]
    public static partial void Started(this ILogger log, string run, int @try);

    [LoggerMessage(LogLevel.Information, "Run {Run} ended: {Outcome}")]
    public static partial void Ended(this ILogger log, string run, string outcome);

    [LoggerMessage(LogLevel.Warning, "{Task} failed and will be tried again: {Reason}")]
    public static partial void WillRetry(this ILogger log, string task, string reason);

    [LoggerMessage(LogLevel.Error, "{Task} failed unexpectedly")]
    public static partial void Unexpected(this ILogger log, Exception failure, string task);
}
