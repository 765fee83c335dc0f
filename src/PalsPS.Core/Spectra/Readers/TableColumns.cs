using System.Globalization;
using PalsPS.Common;
using PalsPS.Spectra.Events;
using PalsPS.Spectra.Tables;

namespace PalsPS.Spectra.Readers;

/// <summary>Finds the counts and the time scale among a table's columns.</summary>
internal static class TableColumns
{
    /// <summary>The lines of an LT header.</summary>
    private const int HeaderLines = 4;

    // Nine in ten steps of an axis lie within about half a step of the usual one, even where times are printed
    // coarsely. Counts never do that.
    private const double UsualSteps = 0.9;
    private const double StepTolerance = 0.55;

    public static PalsSpectrum Read(SpectrumSource source, NumberTable table, TitleLines titles)
    {
        table.RequireRectangle();
        int[] axes = [.. Enumerable.Range(0, table.Width).Where(column => IsAxis(table, column))];
        if (axes.Length == table.Width)
        {
            throw PalsException.BadFile(
                table.PlaceOf(row: 0),
                "the numbers rise in equal steps, like channels or times, and the column of counts is empty. "
                    + "Export the spectrum again, with its counts."
            );
        }

        if (!source.IsForced)
            RefuseEvents(source, table, axes);

        int[] curves = [.. Enumerable.Range(0, table.Width).Except(axes)];
        const string WithoutAxis =
            "; if the counts run along the lines, pass -Format rows; if these are decimal commas, write points";
        int chosen = table.ChooseCurve(curves, source.Curve, otherCure: axes.Length == 0 ? WithoutAxis : "");
        double[] counts = table.CountsInColumn(chosen);
        if (table.Width == 1)
            RefuseDamagedHeader(table, counts);

        double? WidthOf(int axis)
        {
            double span = table[table.Rows - 1, axis] - table[0, axis];
            double step = Math.Abs(
                (table.IsRegular(axis, table.Rows) ? null : RoundedStep(table, axis)) ?? span / (table.Rows - 1)
            );
            double? unit = TimeUnits.InHeader(titles.All, axis, table.Width);
            return unit is { } ns && CountRules.IsWidth(step * ns) ? Numbers.Tidy(step * ns) : null;
        }

        // Where each curve has its own times, they are the nearest on the side where the table starts with them.
        bool IsOnOtherSide(int axis) => (axis > chosen) == (curves[0] > 0);
        IEnumerable<int> nearestFirst = axes.OrderBy(IsOnOtherSide).ThenBy(axis => Math.Abs(axis - chosen));
        return new PalsSpectrum(source.FileName, "columns", counts)
        {
            ChannelWidth = nearestFirst.Select(WidthOf).FirstOrDefault(width => width is not null),
            Applied = new ReadOptions(Curve: source.Curve),
        };
    }

    private static void RefuseEvents(SpectrumSource source, NumberTable table, int[] axes)
    {
        IEnumerable<int> columns = Enumerable.Range(0, table.Width).Except(axes);
        bool IsList(int column) => EventSigns.IsList(table.Rows, row => table[row, column]);
        bool HasShape(int column) => EventSigns.HasShape(table.Rows, row => table[row, column]);
        if (!columns.Any(IsList) || columns.Any(HasShape))
            return;
        throw PalsException.BadFile(
            source.FileName,
            "its numbers come in no order, like the times of single events and not like a spectrum. "
                + EventSigns.Remedy
        );
    }

    private static void RefuseDamagedHeader(NumberTable table, double[] counts)
    {
        int lastFraction = Array.FindLastIndex(counts, count => !double.IsInteger(count));
        if (lastFraction is < 0 or >= HeaderLines || counts.Length < Limits.MinChannels)
            return;
        throw PalsException.BadFile(
            table.PlaceOf(row: lastFraction),
            "a fraction before whole counts looks like a damaged LT header. "
                + "That needs four lines: a title, the ns per channel, a key number and the FWHM in ns. "
                + "Restore or remove them."
        );
    }

    /// <summary>
    /// The step of times that are rounded to nearly a whole step, or null. They stay in a band around their best line
    /// that is narrower than a step, and a missing line would jump by a whole one.
    /// </summary>
    private static double? RoundedStep(NumberTable table, int column)
    {
        const int FewestRows = 100;
        const double WidestBand = 0.9;
        if (table.Rows < FewestRows)
            return null;
        double[] rows = [.. Enumerable.Range(0, table.Rows)];
        double[] times = Array.ConvertAll(rows, row => table[(int)row, column]);
        (_, double step) = MathNet.Numerics.Fit.Line(rows, times);
        double[] misses = [.. times.Select((time, row) => time - row * step)];

        // The rounding leaves the slope uncertain in about its sixth digit.
        return misses.Max() - misses.Min() < WidestBand * Math.Abs(step)
            ? double.Parse(Invariant($"{step:E4}"), CultureInfo.InvariantCulture)
            : null;
    }

    /// <summary>A column that mostly moves one way is an axis, and must then move in equal steps.</summary>
    private static bool IsAxis(NumberTable table, int column)
    {
        if (table.Rows < Limits.MinChannels)
            return column == 0 && table.Width > 1;
        if (table.IsRegular(column, table.Rows))
            return true;

        int rises = 0;
        int falls = 0;
        for (int row = 1; row < table.Rows; row++)
        {
            rises += table[row, column] > table[row - 1, column] ? 1 : 0;
            falls += table[row, column] < table[row - 1, column] ? 1 : 0;
        }

        if (Math.Max(rises, falls) < UsualSteps * (table.Rows - 1))
            return false;
        if (RoundedStep(table, column) is not null)
            return true;

        double[] steps =
        [
            .. Enumerable.Range(1, table.Rows - 1).Select(row => table[row, column] - table[row - 1, column]),
        ];
        double median = steps.Order().ElementAt(steps.Length / 2);
        int usual = steps.Count(step => Math.Abs(step - median) <= StepTolerance * Math.Abs(median));
        if (usual < UsualSteps * steps.Length)
            return false;

        int worst = Array.IndexOf(steps, steps.MaxBy(step => Math.Abs(step - median)));
        throw PalsException.BadFile(
            table.PlaceOf(row: worst + 1),
            $"column {column + 1} moves by {Numbers.Short(steps[worst])} here and by {Numbers.Short(median)} "
                + "elsewhere. Channels must be equally wide with none missing; restore the lines, remove "
                + "thousands marks, or export the spectrum again."
        );
    }
}
