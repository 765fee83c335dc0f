using System.Globalization;
using CsCheck;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;
using PalsPS.Spectra.Text;

namespace PalsPS.Tests;

/// <summary>Tables in which one line, or one step, decides what the counts are.</summary>
public class TableEdgeTests
{
    private static readonly ReadOptions ByRows = new("rows");

    [Theory]
    [InlineData("{4:#c #c #c #c #c}|#c #c|{4:#c #c #c #c #c}", "rows, 42 right counts")]
    [InlineData("{4:#c #c #c #c #c}|#c|{4:#c #c #c #c #c}", "a.dat, line 5: this line does not have*")]
    [InlineData("{4:#c #c #c #c}|#c #c|{4:#c #c #c #c}", "a.dat, line 5: this line does not have*")]
    [InlineData("{4:#n #c #c #c #c #c}|21 #c #c #c #c #c #c", "a.dat, line 5: this line does not have*")]
    [InlineData("1 #c #c #c #c #c #c #c #c|9 #c #c #c #c #c #c #c #c", "rows, 18 other counts")]
    [InlineData("{4:  40  36  47  41}|  401000  47|  40  36  47  41", "a.dat, line 5: this line does not have*")]
    [InlineData("{4:  40  36  47  41}|  401000  47  41|  40  36  47  41  50", "a.dat, line 5: this line does not*")]
    [InlineData("{4:  40  36  47  41}|  401000  47  41|  40 3", "a.dat, line 5: this line does not have*")]
    public void Only_long_lines_may_be_wrapped_and_only_equal_fields_may_touch(string layout, string outcome) =>
        Like(outcome, Files.Outcome(layout, "a.dat", ByRows));

    /// <summary>
    /// Each of 100 lines has three cells in the middle that say nothing. Its first is 1000 more than the first of the
    /// line above, which adds up to 1,400 in χ², and follows the end of that line by a step that is varied here.
    /// </summary>
    [Theory]
    [InlineData(0, "rows*")]
    [InlineData(650, "rows*")]
    [InlineData(750, "*columns could each be the counts*")]
    public void Full_lines_are_rows_only_if_they_clearly_run_on(int step, string outcome)
    {
        // Counts go up and down, so that no column is an axis.
        static int First(int row) => 35000 + 1000 * (row % 2);
        string Line(int row) => $"{First(row)} 1 2 3 {First(row + 1) + step}";

        Like(outcome, Files.Outcome(string.Join('|', Enumerable.Range(0, 100).Select(Line))));
    }

    [Theory]
    [InlineData(1000, 1025, "*columns could each be the counts*")]
    [InlineData(1000, 1070, "rows*")]
    [InlineData(0, 0, "columns*")]
    public void Lines_that_differ_by_no_more_than_chance_are_no_rows(int even, int odd, string outcome) =>
        Like(outcome, Files.Outcome($"{{50:{even} 1 2 3 {odd}|{odd} 1 2 3 {even}}}"));

    [Theory]
    [InlineData("{9:#n #c #c #c #c #c}|46 1 -2 3 4 5", "a.dat, line 10: *")]
    [InlineData("Si|0.025|0|0.25|{40:#n}", "lt, 40 *")]
    [InlineData("Si|0.025|0|0.25|{5:#n #c #c #c}", "lt, 20 *")]
    [InlineData("Si|;;|0.025|;;|0|0.25|{40:#c}", "lt, 40 right counts; 0.025 ns; FWHM 0.25; 'Si'")]
    public void Channel_labels_need_many_rows_and_counts_beside_them(string layout, string outcome) =>
        Like(outcome, Files.Outcome(layout, "a.dat", layout.StartsWith('S') ? new("lt") : null));

    [Fact]
    public void Full_lines_are_columns_if_a_curve_is_asked_for() =>
        Like("columns, 128 other counts*", Files.Outcome("{128:#c #c #c #c #c #c #c #c}", "a.dat", new(Curve: 2)));

    /// <summary>Of 41 values, some step back or far ahead. An axis may have four such steps in forty.</summary>
    [Theory]
    [InlineData(3, -20, "a.dat, line 2: column 1 moves by -20 here and by 10 elsewhere*")]
    [InlineData(5, -20, "columns, 41 other counts")]
    [InlineData(3, 16, "a.dat, line 2: column 1 moves by 16 here and by 10 elsewhere*")]
    [InlineData(5, 16, "columns, 41 other counts")]
    [InlineData(9, 15, "a.dat, line 2: column 1 moves by 15 here and by 10 elsewhere*")]
    [InlineData(3, 0, "a.dat, line 2: column 1 moves by 0 here and by 10 elsewhere*")]
    public void A_column_that_mostly_moves_in_equal_steps_is_a_damaged_axis(int odd, int step, string outcome)
    {
        int Value(int row) => 1000 + step * Math.Min(row, odd) + 10 * Math.Max(0, row - odd);

        Like(outcome, Files.Outcome(string.Join('|', Enumerable.Range(0, 41).Select(Value))));
    }

    [Theory]
    [InlineData(4, "columns, 20 right counts*")]
    [InlineData(5, "*column 1 moves by*")]
    public void A_time_may_be_rounded_by_less_than_half_a_step(int miss, string outcome) =>
        Like(
            outcome,
            Files.Outcome(
                string.Join('|', Enumerable.Range(0, 20).Select(row => $"{10 * row + (row == 9 ? miss : 0)} #c")),
                "a.dat",
                new(Curve: 1)
            )
        );

    [Theory]
    [InlineData(1, "t/ns A B t/ps|{40:#t #c 7 #t}", "0.025")]
    [InlineData(2, "t/ns A B t/ps|{40:#t 7 #c #t}", "0.025")]
    [InlineData(2, "A t/ps B t/ns|{40:7 #t #c #t}", "0.025")]
    public void A_curve_takes_the_times_on_the_side_where_the_table_has_them(int curve, string layout, string width) =>
        Like($"columns, 40 right counts; {width} ns*", Files.Outcome(layout, "a.dat", new(Curve: curve)));

    [Theory]
    [InlineData("{40:7 0}", 7)]
    [InlineData("{40:0 7}", 7)]
    public void Of_columns_that_never_vary_the_largest_is_taken(string layout, double count)
    {
        using var scratch = new Scratch();
        Assert.Equal(
            count,
            SpectrumReader.Read(scratch.Write("a.dat", Files.Text(layout)), ReadOptions.None)[0].Values[0]
        );
    }

    [Theory]
    [InlineData("{40:Si;#n,0;#c,0}", "columns, 40 right counts")]
    [InlineData("run|0,025|0|0,25|{40:#c,0}", "lt, 40 right counts*")]
    [InlineData("run|0,025|0|0,25|{20:#c,0}|-1,5|{20:#c,0}", "a.dat, line 25: the count -1.5 is negative*")]
    [InlineData("{40:#n #c}|0 ?", "columns, 40 right counts")]
    [InlineData("$DATA:|100 139|{40:#c}", "spe, 40 right counts; FirstChannel=100")]
    [InlineData("$DATA:|3000000 3000039|{40:#c}", "spe, 40 right counts; FirstChannel=3000000")]
    public void Decimal_commas_and_distant_channel_numbers_are_read(string layout, string outcome) =>
        Like(outcome, Files.Outcome(layout));

    [Fact]
    public void An_axis_far_from_zero_is_continued_by_its_own_step()
    {
        string table = string.Join('|', Enumerable.Range(0, 20).Select(row => $"{1000 + 10 * row} #c"));
        Like("*damaged last line*", Files.Outcome($"{table}|1205 ?"));
        Like("columns, 20 right counts", Files.Outcome($"{table}|1206 ?"));
    }

    [Fact]
    public void A_spectrum_remembers_a_format_only_if_it_was_asked_for()
    {
        using var scratch = new Scratch();
        string file = scratch.Write("a.dat", Files.Text("{20:#c}"));
        Assert.Null(SpectrumReader.Read(file, ReadOptions.None)[0].Applied.Format);
        Assert.Equal("rows", SpectrumReader.Read(file, new ReadOptions("ROWS"))[0].Applied.Format);
    }

    [Fact]
    public void A_cell_has_the_value_that_the_runtime_parses()
    {
        var row = new NumberRow();
        var cells = Gen.Select(
            Gen.Long[-99_999_999_999_999_999, 99_999_999_999_999_999],
            Gen.Int[0, 17],
            Gen.Int[0, 17]
        );
        ForAll(cells, 2000, one =>
        {
            decimal number =
                Math.Truncate(one.Item1 / (decimal)Math.Pow(10, one.Item2)) / (decimal)Math.Pow(10, one.Item3);
            string text = number.ToString(CultureInfo.InvariantCulture);
            Assert.Equal(RowKind.Numbers, row.Parse($" 7\t{text} "));
            Assert.Equal([7, double.Parse(text, CultureInfo.InvariantCulture)], row.Cells);
        });
    }
}
