using Hangfire;
using IbdWeb.Server.Hosting;

namespace IbdWeb.Server.Jobs;

/// <summary>
/// A Hangfire job is a ticket to take the next run from the table. It names no run, so a ticket that is lost or repeated
/// harms nothing, and the dashboard lists nobody's link.
/// </summary>
internal sealed class Tickets(JobStorage storage, ILogger<Tickets> log)
{
    private readonly BackgroundJobClient client = new(storage) { RetryAttempts = 0 };

    public void Issue()
    {
        try
        {
            client.Enqueue<RunJob>(job => job.TakeNext());
        }
        catch (BackgroundJobClientException failure)
        {
            // The run is stored, and the janitor will issue its ticket.
            log.WillRetry("Waking a worker", failure.GetBaseException().Message);
        }
    }
}
