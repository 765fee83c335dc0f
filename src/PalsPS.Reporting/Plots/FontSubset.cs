using System.Runtime.InteropServices;
using System.Text;
using SkiaSharp;
using SkiaSharp.HarfBuzz;

namespace PalsPS.Reporting.Plots;

/// <summary>
/// A font with only some letters. Skia puts whole fonts into a PDF, which makes up to 20 MB. HarfBuzz comes with the
/// drawing library and can cut a font down, but its .NET wrapper lacks those calls.
/// </summary>
internal static class FontSubset
{
    private const string HarfBuzz = "libHarfBuzzSharp";

    /// <summary>Gives the font itself if it cannot be cut down.</summary>
    public static SKTypeface Of(SKTypeface typeface, string letters)
    {
        using HarfBuzzSharp.Blob file = typeface.OpenStream(out int placeInFile).ToHarfBuzzBlob();
        using var whole = new HarfBuzzSharp.Face(file, placeInFile);
        nint wanted = hb_subset_input_create_or_fail();
        foreach (Rune letter in letters.EnumerateRunes())
            hb_set_add(hb_subset_input_unicode_set(wanted), letter.Value);
        nint subset = hb_subset_or_fail(whole.Handle, wanted);
        hb_subset_input_destroy(wanted);
        if (subset == 0)
            return typeface;

        nint bytes = hb_face_reference_blob(subset);
        using var copy = SKData.CreateCopy(hb_blob_get_data(bytes, out int length), length);
        hb_blob_destroy(bytes);
        hb_face_destroy(subset);
        return SKTypeface.FromData(copy) ?? typeface;
    }

    [DllImport(HarfBuzz)]
    private static extern nint hb_subset_input_create_or_fail();

    [DllImport(HarfBuzz)]
    private static extern nint hb_subset_input_unicode_set(nint input);

    [DllImport(HarfBuzz)]
    private static extern void hb_subset_input_destroy(nint input);

    [DllImport(HarfBuzz)]
    private static extern void hb_set_add(nint set, int letter);

    [DllImport(HarfBuzz)]
    private static extern nint hb_subset_or_fail(nint face, nint input);

    [DllImport(HarfBuzz)]
    private static extern nint hb_face_reference_blob(nint face);

    [DllImport(HarfBuzz)]
    private static extern void hb_face_destroy(nint face);

    [DllImport(HarfBuzz)]
    private static extern nint hb_blob_get_data(nint blob, out int length);

    [DllImport(HarfBuzz)]
    private static extern void hb_blob_destroy(nint blob);
}
