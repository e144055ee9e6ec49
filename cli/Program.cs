using System.CommandLine;
using System.CommandLine.Help;
using Ussr.Cli.Commands;
using Ussr.Cli.Shell;
using Ussr.Files;

const int UnusableInput = 1, WrongUsage = 2, InternalError = 70, Interrupted = 130;

var root = new RootCommand("USSR hides a song's stems in its mix. They come back as objects, to split or to remix.")
{
    new EncodeCommand(),
    new AttachCommand(),
    new InfoCommand(),
    new ReleaseCommand(),
    new PublishCommand(),
    new SplitCommand(),
    new RemixCommand(),
    new EvaluateCommand(),
    new CompareCommand(),
    new DemoCommand(),
};
root.Options.OfType<HelpOption>().Single().Action = new Help();

Terminal.Prepare();
Interruption.Listen();
ParseResult line = root.Parse(
    args is ["help", .. string[] topic] ? [.. topic, "--help"] : args,
    // A stem's name may begin with @, which would otherwise name a file of arguments.
    new ParserConfiguration { ResponseFileTokenReplacer = null });
try
{
    if (args is [])
    {
        root.Parse("--help").Invoke();
        return WrongUsage;
    }
    if (line.Action is not Help && Mistakes.In(line) is { } mistake)
        throw new UsageException(mistake);
    return line.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception) when (Interruption.Token.IsCancellationRequested)
{
    Terminal.Complain("Stopped. No file is left half written.");
    return Interrupted;
}
catch (Exception error)
    when (error is UsageException or InputException { Trouble: Trouble.Option or Trouble.EmptyGroup })
{
    Command command = line.CommandResult.Command;
    Terminal.Complain($"{Advice.For(error, line)} See 'ussr {(command == root ? "" : command.Name + " ")}--help'.");
    return WrongUsage;
}
catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
{
    Terminal.Complain(Advice.For(error, line));
    return UnusableInput;
}
catch (Exception error)
{
    // Left uncaught, it would end the process before the unfinished files were cleared away.
    Terminal.Complain("This is a fault in USSR. Please report it, with these lines:");
    Array.ForEach(error.ToString().Split(Environment.NewLine), Terminal.Complain);
    return InternalError;
}
