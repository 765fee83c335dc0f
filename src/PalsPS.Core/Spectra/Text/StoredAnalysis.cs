namespace PalsPS.Spectra.Text;

/// <summary>A control file's analysis as JSON holds it.</summary>
internal sealed record StoredAnalysis(string FileName, bool FitsResolution, bool IsOneOfSeveral, StoredBlock[] Blocks);

/// <summary>The text of a data block, and the line of its heading, which messages count from.</summary>
internal sealed record StoredBlock(int Number, int Line, string Text);
