using Hangfire;
using IbdWeb.Client.Runs;

namespace IbdWeb.Server.Storage;

/// <summary>All that differs between one machine with SQLite and several with PostgreSQL.</summary>
internal interface IStorage
{
    /// <summary>Whether other processes may be running its jobs.</summary>
    bool IsShared { get; }

    JobStorage Jobs { get; }

    RunsDatabase Connect();

    /// <summary>Stores the content of an upload whose row was just saved in the transaction of <paramref name="database"/>.</summary>
    void Keep(RunsDatabase database, IncomingFile file);

    Stream Read(Upload upload);

    /// <summary>Removes the content of an upload that has no row.</summary>
    void Discard(string uploadId);

    /// <summary>Removes what traces of deleted rows it can.</summary>
    void Scrub();
}
