using System.CommandLine;

namespace Bilrank.Pipeline.Commands;

/// <summary>A command with its examples and its body.</summary>
internal sealed class BilrankCommand(string name, string description, IReadOnlyList<string> examples) : Command(name, description)
{
    private Func<CommandContext, Task<int>>? _body;

    public IReadOnlyList<string> Examples => examples;

    /// <summary>Adds options and arguments.</summary>
    public BilrankCommand With(params Symbol[] symbols)
    {
        foreach (var symbol in symbols)
        {
            if (symbol is Option option)
            {
                Add(option);
            }
            else
            {
                Add((Argument)symbol);
            }
        }

        return this;
    }

    /// <summary>Sets the body, which gives the exit code. It may throw <see cref="Mathematics.InputException"/>.</summary>
    public BilrankCommand Handle(Func<CommandContext, Task<int>> body)
    {
        _body = body;
        return this;
    }

    public BilrankCommand Handle(Func<CommandContext, int> body) => Handle(context => Task.FromResult(body(context)));

    public Task<int> RunAsync(CommandContext context) => _body!(context);
}
