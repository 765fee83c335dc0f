using PalsPS.Common;
using PalsPS.Fitting.Storage;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.RunFolders;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Tests;

/// <summary>What other programs do to a folder of results while it is written.</summary>
public sealed class OutputTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(3)]
    [InlineData(int.MaxValue)]
    public void A_finished_folder_arrives_although_renaming_fails(int failures)
    {
        string partial = Partial();
        int tries = 0;
        void Move(string from, string to)
        {
            if (tries++ < failures)
                throw new UnauthorizedAccessException("A scanner holds a file.");
            Directory.Move(from, to);
        }

        string folder = new FolderPublisher(Move, pause: _ => { }).Publish(partial, _scratch.At("run"));
        Assert.Equal("result", File.ReadAllText(Path.Combine(folder, FitFile.Name)));
        Assert.Equal([_scratch.At("run")], Directory.GetDirectories(_scratch.At("")));
        Assert.InRange(tries, 4, failures == 3 ? 4 : 20);
    }

    [Fact]
    public void A_folder_that_can_be_neither_renamed_nor_copied_is_kept_and_named()
    {
        string partial = Partial();
        var publisher = new FolderPublisher((_, _) => throw new IOException("held"), pause: _ => { });
        using (File.Open(Path.Combine(partial, FitFile.Name), FileMode.Open, FileAccess.ReadWrite, FileShare.None))
            Like(
                $"{partial}: this run folder is whole*Rename it to run*",
                Refusal(() => publisher.Publish(partial, _scratch.At("run")))
            );

        Assert.Equal([partial], Directory.GetDirectories(_scratch.At("")));
        Assert.Equal("result", File.ReadAllText(Path.Combine(partial, FitFile.Name)));
        Like("*left unfinished*", Refusal(() => FitFile.Read(partial)));
        Like("*left unfinished*", Refusal(() => FitFile.Read(Path.Combine(partial, FitFile.Name))));
    }

    [Fact]
    public void Folders_differ_in_more_than_letter_case()
    {
        var publisher = new FolderPublisher(Directory.Move);
        publisher.Publish(Partial(), _scratch.At("Film"));
        Assert.Equal(_scratch.At("FILM_2"), publisher.Publish(Partial(), _scratch.At("FILM")));
    }

    [Theory]
    [InlineData("CON", "_CON")]
    [InlineData("aux.v2", "_aux.v2")]
    [InlineData("Com1 ", "_Com1")]
    [InlineData("console", "console")]
    [InlineData("a:b?. ", "a_b_")]
    public void Names_are_safe_on_Windows(string name, string safe) => Assert.Equal(safe, FileNames.Safe(name));

    [Fact]
    public void A_long_Chinese_name_can_be_a_folder() =>
        Assert.True(
            Directory.CreateDirectory(_scratch.At(FileNames.Safe(new string('样', 200)) + "_20240503_101500_2")).Exists
        );

    [Fact]
    public void A_row_is_written_while_the_summary_is_read()
    {
        Assert.Null(Append("a"));
        using (File.Open(_scratch.At(SharedSummary.Name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite))
            Assert.Null(Append("b"));
        Assert.Equal(["Name,RunFolder", "a,a", "b,b"], Summary());
    }

    [Fact]
    public void Rows_wait_while_the_summary_is_locked_and_are_added_once()
    {
        Append("a");
        using (File.Open(_scratch.At(SharedSummary.Name), FileMode.Open, FileAccess.Read, FileShare.None))
        {
            Assert.NotNull(Append("=b"));
            Assert.NotNull(Append("c", "Tau3"));
        }

        string waiting = File.ReadAllText(_scratch.At(SharedSummary.WaitingName));
        Assert.Null(Append("d"));

        // As if the process had ended before it removed the waiting rows.
        _scratch.Write(SharedSummary.WaitingName, waiting);
        Assert.Null(Append("e"));
        Assert.Equal(["Name,RunFolder,Tau3", "a,a,", "'=b,'=b,", "c,c,2", "d,d,", "e,e,"], Summary());
        Assert.False(File.Exists(_scratch.At(SharedSummary.WaitingName)));
    }

    [Fact]
    public void Rows_wait_while_the_summary_is_a_spreadsheets_own()
    {
        _scratch.Write(SharedSummary.Name, "Name;RunFolder\na;a\n");
        Like("*Move it away*", Append("b"));
        File.Delete(_scratch.At(SharedSummary.Name));
        Append("c");
        Assert.Equal(["Name,RunFolder", "b,b", "c,c"], Summary());
    }

    [Fact]
    public void Trying_a_folder_leaves_nothing_behind()
    {
        OutputFile.RequireWritable(_scratch.At("new/deeper"));
        OutputFile.RequireWritable(_scratch.At(""));
        Assert.Empty(Directory.GetFileSystemEntries(_scratch.At("")));
        Like(
            "*is a file, and not a folder*",
            Refusal(() => OutputFile.RequireWritable(_scratch.Write("file", "") + "/results"))
        );
    }

    private string Partial()
    {
        string folder = Directory.CreateDirectory(OutputFile.PartialName(_scratch.At(""))).FullName;
        File.WriteAllText(Path.Combine(folder, FitFile.Name), "result");
        return folder;
    }

    private string Append(string name, string further = null)
    {
        var row = new Row();
        row["Name"] = name;
        row["RunFolder"] = name;
        if (further is not null)
            row[further] = 2;
        return SharedSummary.Append(_scratch.At(""), row);
    }

    private string[] Summary() => File.ReadAllLines(_scratch.At(SharedSummary.Name));
}
