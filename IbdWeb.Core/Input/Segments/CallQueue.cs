namespace IbdWeb.Core.Input.Segments;

/// <summary>Lets one thread parse a batch of rows while another takes in the one before. Batches are taken in their order.</summary>
/// <param name="takeIn">Is never called twice at once.</param>
/// <param name="threads">With one, it is called on the parser's own.</param>
internal sealed class CallQueue(Action<CallBatch> takeIn, int threads)
{
    private CallBatch filling = new();
    private CallBatch handedOver = new();
    private Task taking = Task.CompletedTask;

    /// <summary>The batch for the next row.</summary>
    public CallBatch WithRoom()
    {
        if (filling.IsFull && threads > 1)
        {
            taking.GetAwaiter().GetResult();
            (filling, handedOver) = (handedOver, filling);
            taking = Task.Run(() => Empty(handedOver));
        }
        else if (filling.IsFull)
        {
            Drain();
        }

        return filling;
    }

    /// <summary>Takes in every row so far, or throws for the first that is at fault.</summary>
    public void Drain()
    {
        taking.GetAwaiter().GetResult();
        Empty(filling);
    }

    private void Empty(CallBatch batch)
    {
        try
        {
            takeIn(batch);
        }
        finally
        {
            batch.Clear();
        }
    }
}
