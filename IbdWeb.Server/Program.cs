using System.CommandLine;
using IbdWeb.Server.Commands;

var root = new RootCommand("Estimates dispersal and population density from shared IBD segments.")
{
    new FitCommand(),
    new ExpectCommand(),
    new SimulateCommand(),
    new InspectCommand(),
};
return CommandRunner.Run(root, args);
