using System.Runtime.ExceptionServices;

namespace IbdWeb.Core;

/// <summary>What a long computation needs from its caller: a way to be stopped and a place to report progress.</summary>
internal sealed record Work(Action<double, string>? Listener, CancellationToken Cancellation)
{
    public static Work Unwatched { get; } = new(null, CancellationToken.None);

    public int Threads { get; init; } = Environment.ProcessorCount;

    public void Check() => Cancellation.ThrowIfCancellationRequested();

    public void Report(double fraction, string stage)
    {
        Check();
        Listener?.Invoke(Math.Clamp(fraction, 0, 1), stage);
    }

    /// <summary>A step whose own progress from 0 to 1 covers this part of the whole.</summary>
    public Work Part(double from, double to) =>
        this with { Listener = Listener is null ? null : (fraction, stage) => Listener(from + fraction * (to - from), stage) };

    public Work Quiet() => this with { Listener = null };

    public void For(int count, Action<int> body) => For(count, () => 0, (index, _) => body(index));

    /// <summary>Runs in parallel. Each index must write only its own output, so that the thread count changes nothing.</summary>
    public void For<TScratch>(int count, Func<TScratch> scratch, Action<int, TScratch> body)
    {
        var next = -1;
        void Drain()
        {
            var own = scratch();
            for (var index = Interlocked.Increment(ref next); index < count; index = Interlocked.Increment(ref next))
            {
                Check();
                body(index, own);
            }
        }

        var workers = Math.Min(Threads, count);
        if (workers <= 1)
        {
            Drain();
            return;
        }

        try
        {
            Parallel.For(0, workers, _ => Drain());
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
