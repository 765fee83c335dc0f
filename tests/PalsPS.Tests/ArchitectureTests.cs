using System.Text.RegularExpressions;
using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Backgrounds;
using PalsPS.Models.Constraints;
using PalsPS.Models.Resolutions;
using PalsPS.Models.Samples;
using Architecture = ArchUnitNET.Domain.Architecture;
using ArchLoader = ArchUnitNET.Loader.ArchLoader;

namespace PalsPS.Tests;

/// <summary>Holds the compiled core to what docs/architecture.md says of it.</summary>
public partial class ArchitectureTests
{
    private static readonly string Core = Path.Combine(Reference.Repository, "src", "PalsPS.Core");
    private static readonly Architecture Code = new ArchLoader().LoadAssembly(typeof(PalsFit).Assembly).Build();

    /// <summary>Public types share one namespace, so a type's folder is found from its source.</summary>
    private static readonly Dictionary<string, string> FolderOfType = ReadFolders();

    [Fact]
    public void Each_folder_uses_only_those_above_it_in_the_manual()
    {
        string manual = File.ReadAllText(Path.Combine(Reference.Repository, "docs", "architecture.md"));
        string table = manual.Split("## The core's folders")[1].Split("## ")[0];
        List<string> order = [.. TableRow().Matches(table).Select(row => row.Groups[1].Value)];
        Assert.Equal(FolderOfType.Values.Distinct().Order(), order.Order());

        (string User, string Used)[] uses = [.. Uses()];
        Assert.Contains((nameof(Fitter), nameof(FitData)), uses);
        Assert.Equal(
            [],
            uses.Where(use => order.IndexOf(FolderOfType[use.Used]) > order.IndexOf(FolderOfType[use.User]))
        );
    }

    [Theory]
    [InlineData(typeof(ISampleModel))]
    [InlineData(typeof(IResolution))]
    [InlineData(typeof(IBackground))]
    [InlineData(typeof(IConstraint))]
    [InlineData(typeof(IObjectiveTerm))]
    public void Nothing_outside_a_seams_folder_names_an_implementation(Type seam)
    {
        string[] implementations =
        [
            .. seam
                .Assembly.GetTypes()
                .Where(type => type.IsClass && type.IsAssignableTo(seam))
                .Select(type => SourceName(type.FullName)),
        ];
        Assert.NotEmpty(implementations);
        Assert.DoesNotContain(Uses(), use =>
            implementations.Contains(use.Used) && FolderOfType[use.User] != FolderOfType[seam.Name]
        );
    }

    [Fact]
    public void Public_types_are_in_one_namespace_and_internal_ones_in_their_folders()
    {
        IEnumerable<Type> types = typeof(PalsFit)
            .Assembly.GetTypes()
            .Where(type => !type.IsNested && FolderOfType.ContainsKey(SourceName(type.FullName)));
        Assert.All(types, type =>
        {
            string folder = FolderOfType[SourceName(type.FullName)];
            Assert.Equal(type.IsPublic ? "PalsPS" : $"PalsPS.{folder.Replace('/', '.')}", type.Namespace);
        });
    }

    /// <summary>The outermost type's name, without its namespace or its number of type parameters.</summary>
    private static string SourceName(string fullName) => fullName.Split('+', '`', '<')[0].Split('.')[^1];

    /// <summary>
    /// Constants leave no trace in the compiled code, so the names of static classes in the source count too.
    /// </summary>
    private static IEnumerable<(string User, string Used)> Uses()
    {
        var compiled = Code
            .Types.SelectMany(type => type.Dependencies, (type, dependency) => (User: type, Used: dependency.Target))
            .Where(use => use.Used.FullName.StartsWith("PalsPS.", StringComparison.Ordinal))
            .Select(use => (User: SourceName(use.User.FullName), Used: SourceName(use.Used.FullName)));
        return compiled
            .Concat(ConstantUses())
            .Where(use => FolderOfType.ContainsKey(use.User) && FolderOfType.ContainsKey(use.Used))
            .Distinct();
    }

    private static IEnumerable<(string User, string Used)> ConstantUses()
    {
        foreach (string text in Sources().Select(File.ReadAllText))
        {
            string user = Declaration().Match(text).Groups[1].Value;
            foreach (Match use in MemberUse().Matches(text))
            {
                Type owner = typeof(PalsFit)
                    .Assembly.GetTypes()
                    .FirstOrDefault(type => type.Name == use.Groups[1].Value);
                if (owner?.GetField(use.Groups[2].Value) is { IsLiteral: true })
                    yield return (user, owner.Name);
            }
        }
    }

    private static IEnumerable<string> Sources() =>
        Directory
            .EnumerateFiles(Core, "*.cs", SearchOption.AllDirectories)
            .Where(path => FolderOf(path).Split('/')[0] is not ("obj" or "bin"));

    private static string FolderOf(string path) =>
        Path.GetRelativePath(Core, Path.GetDirectoryName(path)).Replace('\\', '/');

    private static Dictionary<string, string> ReadFolders()
    {
        Dictionary<string, string> folders = [];
        foreach (string path in Sources())
        {
            foreach (Match type in Declaration().Matches(File.ReadAllText(path)))
                folders[type.Groups[1].Value] = FolderOf(path);
        }

        return folders;
    }

    [GeneratedRegex(@"^(?:public|internal)(?: [a-z]+)+ ([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"\b([A-Z]\w+)\.([A-Z]\w+)")]
    private static partial Regex MemberUse();

    [GeneratedRegex(@"^\| `([\w/]+)` \|", RegexOptions.Multiline)]
    private static partial Regex TableRow();
}
