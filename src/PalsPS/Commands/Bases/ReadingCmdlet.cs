using PalsPS.Binding;

namespace PalsPS.Commands;

/// <summary>A cmdlet that reads each file it is given; a bad one is an error of its own.</summary>
public abstract class ReadingCmdlet : PalsCmdlet
{
    private protected ReadingCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = UsualSet)]
    [Alias("InputObject")]
    [SupportsWildcards]
    public object[] Path { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    public object[]? LiteralPath { get; set; }

    protected override void ProcessRecord()
    {
        foreach (object input in Literally(LiteralPath) ?? Path)
        {
            Try(input, () =>
            {
                foreach (string path in Files(input))
                    Try(path, () => Read(path, Results.AddedTo(input)));
            });
        }
    }

    /// <paramref name="added"/> are the properties that the user gave the file.
    private protected abstract void Read(string path, IReadOnlyDictionary<string, object?> added);
}
