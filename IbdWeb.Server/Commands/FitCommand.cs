using IbdWeb.Core;
using IbdWeb.Core.Options;

namespace IbdWeb.Server.Commands;

internal sealed class FitCommand() : StudyCommand(
    Command.Fit,
    "Estimate dispersal and density. Needs --segments, --samples and --genome. Exits with 3 if the data cannot determine them.",
    outputHelp: "Also write the result, as JSON, to this file.",
    jsonHelp: "Print the result as JSON, not as a summary.")
{
    protected override int Run(Invocation call)
    {
        var isTrustworthy = false;
        Present(call, () =>
        {
            var result = FitPipeline.Run(call.Draft, call.Work).ToResult();
            isTrustworthy = result.IsTrustworthy;
            return (result.ToJson(), FitSummary.Of(result), result.Warnings);
        });
        return isTrustworthy ? ExitCode.Success : ExitCode.Untrustworthy;
    }
}
