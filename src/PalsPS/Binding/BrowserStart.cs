using System.ComponentModel;
using System.Diagnostics;
using PalsPS.Common;

namespace PalsPS.Binding;

/// <summary>
/// Opens an address in the user's browser. Other users of the machine can read a command line, so the browser is
/// given a private file that leads to the address.
/// </summary>
internal sealed class BrowserStart : IDisposable
{
    private readonly DirectoryInfo? _folder;
    private readonly Process? _process;
    private readonly bool _didNotStart;
    private bool _saidSo;

    public BrowserStart(Uri address)
    {
        try
        {
            _folder = Directory.CreateTempSubdirectory("PalsPS");
            string file = Path.Combine(_folder.FullName, "open.html");
            string redirect = $"""<meta http-equiv="refresh" content="0; url={address}">""";
            File.WriteAllText(file, $"""<!DOCTYPE html>{redirect}<a href="{address}">PalsPS</a>""");
            _process = Process.Start(new ProcessStartInfo(file) { UseShellExecute = true });
        }
        catch (Exception e) when (e is Win32Exception or InvalidOperationException || OutputFile.IsRefusal(e))
        {
            _didNotStart = true;
        }
    }

    /// <summary>True once, when the browser has not started, or its starter has ended with an error.</summary>
    public bool HasJustFailed()
    {
        bool isNews = !_saidSo && (_didNotStart || _process is { HasExited: true, ExitCode: not 0 });
        _saidSo |= isNews;
        return isNews;
    }

    public void Dispose()
    {
        _process?.Dispose();
        if (_folder is not null)
            Reporting.RunFolders.FolderPublisher.Discard(_folder.FullName);
    }
}
