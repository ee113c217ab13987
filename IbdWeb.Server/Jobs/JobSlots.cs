using IbdWeb.Server.Hosting;

namespace IbdWeb.Server.Jobs;

/// <summary>
/// Decides when this process starts a run. One that was running when a process died may be what killed it, so it is tried
/// again alone, and can cost its neighbours at most the one try.
/// </summary>
internal sealed class JobSlots(RunQueue queue, JobSettings jobs)
{
    private readonly object gate = new();
    private readonly HashSet<Claim> running = [];
    private int ticketsInHand;

    public bool HasIdleWorker => Volatile.Read(ref ticketsInHand) < jobs.AtOnce;

    public bool Holds(Claim claim)
    {
        lock (gate)
        {
            return running.Contains(claim);
        }
    }

    /// <summary>Does nothing if no run is waiting.</summary>
    public void RunNext(Action<Claim> run, CancellationToken stopping)
    {
        Interlocked.Increment(ref ticketsInHand);
        Claim? claim = null;
        try
        {
            if ((claim = Take(stopping)) is not null)
            {
                run(claim);
            }
        }
        finally
        {
            lock (gate)
            {
                running.RemoveWhere(held => held == claim);
                Monitor.PulseAll(gate);
            }

            Interlocked.Decrement(ref ticketsInHand);
        }
    }

    private Claim? Take(CancellationToken stopping)
    {
        lock (gate)
        {
            while (!stopping.IsCancellationRequested && queue.Next() is { } next)
            {
                if (running.Any(held => held.Try > 1 || next.Tries > 0))
                {
                    Monitor.Wait(gate, TimeSpan.FromSeconds(1));
                }
                else if (queue.TryClaim(next) is { } claim)
                {
                    running.Add(claim);
                    return claim;
                }
            }

            return null;
        }
    }
}
