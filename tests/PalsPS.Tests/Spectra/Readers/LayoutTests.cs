using PalsPS.Spectra;

namespace PalsPS.Tests;

/// <summary>Text files at the edge of what each format takes. <see cref="Files"/> explains the layouts.</summary>
public class LayoutTests
{
    [Theory]
    [InlineData("run|0.025|0|0.25|{40:#c}", "lt, 40 right counts; 0.025 ns; FWHM 0.25; 'run'")]
    [InlineData("run|0.025|0|0|{40:#c}", "lt, 40 right counts; 0.025 ns; 'run'")]
    [InlineData("run|2|0|0.25|{40:#c}", "lt, 40 right counts; 2 ns; FWHM 0.25; 'run'")]
    [InlineData("|0.025|0|0.25|{40:#c}", "lt, 40 right counts; 0.025 ns; FWHM 0.25")]
    [InlineData("0.5|0.025|0|0.25|{40:#c}", "lt, 40 right counts; 0.025 ns; FWHM 0.25; '0.5'")]
    [InlineData("|300|0.025|0|0.25|{40:#c}", "lt, 40 right counts; 0.025 ns; FWHM 0.25; '300'")]
    [InlineData("|1|0.025|0|0.25|{40:#c}", "lt, 40 right counts; 0.025 ns; FWHM 0.25; '1'")]
    [InlineData("|0|0.025|0|0.25|{40:#c}", "lt, 40 right counts; 0.025 ns; FWHM 0.25; '0'")]
    [InlineData(
        "run;;|;;|more|0,025;;|# why|; why|0;;|0,25 ; ns|{40:#c}",
        "lt, 40 right counts; 0.025 ns; FWHM 0.25; 'run'"
    )]
    [InlineData("run|0.025|stop|0|0.25|{40:#c}", "a.dat, line 3: 'stop' is not a number*")]
    [InlineData("run|0.025|0|0.25|{16:#n #c}", "lt, 16 right counts; 0.025 ns; FWHM 0.25; 'run'")]
    [InlineData("run|0.025|0|0.25|{20:#n #c #c}", "lt, 40 right counts; 0.025 ns; FWHM 0.25; 'run'")]
    [InlineData("run|0.025|0|0.25|{20:#c #c}|#c", "lt, 41 right counts; 0.025 ns; FWHM 0.25; 'run'")]
    [InlineData(
        "run|0.025|0|0.25|{20:#t #c 7}",
        "a.dat, line 5: an axis and several columns follow*Remove the header*"
    )]
    [InlineData(
        "run|0.025|0|0.25|{40:#c}|S12",
        "lt, 40 right counts*taken as a footer, but looks like a damaged last channel. If it is one, "
            + "the last channel is missing."
    )]
    [InlineData("run|1|0|0|{100:#c}", "lt, 100 right counts; 1 ns; 'run'")]
    [InlineData("run|1|0|0|{40:#c}", "columns, 43 other counts; 'run'")]
    [InlineData("run|10|0|0|{40:#c}", "columns, 43 other counts; 'run'")]
    [InlineData("run|12.50|0|0|{40:#c}", "lt, 40 right counts; 12.5 ns; 'run'")]
    [InlineData(
        "run|12.5|0|0|{40:#c}",
        "a.dat, line 2: a fraction before whole counts looks like a damaged LT header. That needs "
            + "four lines*Restore or remove them."
    )]
    [InlineData("run|1.0e10|0|0|{40:#c}", "columns, 43 other counts; 'run'")]
    [InlineData("0.5|{40:#c}", "a.dat, line 1: a fraction before whole counts*")]
    [InlineData("{4:#c}|0.5|{40:#c}", "columns, 45 other counts")]
    public void An_LT_header_is_found_and_its_counts_are_read(string layout, string outcome) =>
        Like(outcome, Files.Outcome(layout));

    [Theory]
    [InlineData(
        "S12|{40:#c}",
        "columns, 40 right counts; 'S12'; SkippedLine: The line 'S12' was taken as a header, but "
            + "looks like a damaged first channel. If it is one, all channel numbers are one too low."
    )]
    [InlineData(
        "4O|{40:#c}",
        "a.dat, line 1: '4O' looks like a damaged first line of counts. Correct it, or if it is a "
            + "header, start it with #."
    )]
    [InlineData("{40:#c}|4O", "a.dat, line 41: '4O' looks like a damaged last line of counts*if it is a footer*")]
    [InlineData("x|{40:#c}", "columns, 40 right counts; 'x'")]
    [InlineData("NaN|{40:#c}", "a.dat, line 1: *damaged first line*")]
    [InlineData("1 NaN|{40:#n #c}", "a.dat, line 1: *damaged first line*")]
    [InlineData("0 ?|{40:#n #c}", "a.dat, line 1: *damaged first line*")]
    [InlineData("{40:#n #c}|41 ?", "a.dat, line 41: *damaged last line*")]
    [InlineData("{40:#n #c}|41 channels", "columns, 40 right counts; SkippedLine: *taken as a footer*")]
    [InlineData("{40:#n #c}|43 ?", "columns, 40 right counts")]
    [InlineData("{40:#t #c}|1 ?", "a.dat, line 41: *damaged last line*")]
    [InlineData("{40:#t #c}|1.1 ?", "columns, 40 right counts")]
    [InlineData("2 ?|{40:#n #c}", "columns, 40 right counts; '2 ?'")]
    [InlineData("40 counts|{40:#c}", "columns, 40 right counts; '40 counts'; SkippedLine: *")]
    [InlineData("run of 40|{40:#c}", "columns, 40 right counts; 'run of 40'")]
    [InlineData("40 of run|{40:#c}", "columns, 40 right counts; '40 of run'")]
    [InlineData("7 8 x|{40:#n #c 0}", "a.dat, line 1: *damaged first line*")]
    [InlineData("7 x y|{40:#n #c 0}", "columns, 40 right counts; '7 x y'")]
    [InlineData("700 800 x|{8:#c #c #c #c #c #c}|#c", "rows, 49 right counts; '700 800 x'")]
    [InlineData("{8:#c #c #c #c #c}|#c #c x", "a.dat, line 9: *damaged last line*")]
    [InlineData(
        "{40:#c}|end|7",
        "a.dat, line 41: 'end' is not a number, and counts are expected here. Correct or remove the "
            + "line, or check that the file is a spectrum."
    )]
    [InlineData("{40:#n #c}|end|7", "columns, 40 right counts")]
    [InlineData(";;;|\"\";|run|{40:#c}", "columns, 40 right counts; 'run'")]
    [InlineData(
        "40|{40:#c}",
        "columns, 40 right counts; SkippedLine: The first line of numbers, 40, equals the number of "
            + "values after it, and was taken as their number. If it is a count, all channel numbers are "
            + "one too low."
    )]
    [InlineData("99|{99:#c}", "columns, 99 right counts; SkippedLine: *")]
    [InlineData(
        "7|{40:#n #c}",
        "columns, 40 right counts; '7'; SkippedLine: Line 1 holds numbers but is not like the lines "
            + "after it, so it was taken as a header. Check that it holds no counts."
    )]
    [InlineData("7 8|{8:#c #c #c #c #c}|#c", "rows, 41 right counts; '7 8'; SkippedLine: Line 1 holds*")]
    [InlineData("only|text", "a.dat: no line holds only numbers*leave it out of the files to read.")]
    public void A_line_before_or_after_the_counts_is_a_title_a_doubt_or_damage(string layout, string outcome) =>
        Like(outcome, Files.Outcome(layout));

    [Theory]
    [InlineData("{8:#c #c #c #c #c}|#c", "rows, 41 right counts")]
    [InlineData("{8:#c #c #c #c}|#c", "rows, 33 right counts")]
    [InlineData("{16:#c #c #c}|#c", "a.dat, line 17: this line does not have the 3 value(s)*remove thousands marks*")]
    [InlineData("{10:#n #c #c #c #c}", "rows, 40 right counts")]
    [InlineData("{3:#n #c #c #c #c #c #c}", "rows, 18 right counts")]
    [InlineData("{1:#c #c #c #c #c #c #c #c #c #c #c #c #c #c #c #c}", "rows, 16 right counts")]
    [InlineData("{128:#c #c #c #c #c #c #c #c}", "rows, 1024 right counts")]
    [InlineData("{40:#c 900 800 700}", "columns, 40 right counts")]
    [InlineData("{16:#n #c 0 0 0}|17", "a.dat, line 17: this line does not have*")]
    [InlineData(
        "one|{8:#c #c #c #c #c}|#c|two|{8:#c #c #c #c #c}|#c",
        "rows, 41 right counts; 'one' + rows, 41 other counts; 'two'"
    )]
    [InlineData("{8:#c #c #c #c #c}|#c|S12", "rows, 41 right counts; SkippedLine: *footer*")]
    [InlineData(
        "1|2|3|4|5|6|7|8|9|10|11|12|13|14|15|16",
        "a.dat, line 1: the numbers rise in equal steps*Export the spectrum again, with its counts."
    )]
    [InlineData(
        "{20:#c #c}",
        "a.dat, line 1: 2 columns could each be the counts*pass -Format rows; if these are decimal "
            + "commas, write points."
    )]
    [InlineData(
        "{20:#n #c #c}",
        "a.dat, line 1: 2 columns could each be the counts. Pass -Curve (1 to 2), or set curve under " + "[spectrum]."
    )]
    [InlineData("{40:5 7}", "columns, 40 other counts")]
    [InlineData(
        "{20:#n #c}|{20:1#n #c}",
        "a.dat, line 21: column 1 moves by 101 here and by 1 elsewhere. Channels must be equally wide "
            + "with none missing; restore the lines, remove thousands marks, or export the spectrum again."
    )]
    [InlineData("{20:#t #c}|{20:1#t #c}", "a.dat, line 21: column 1 moves by 10.0* here and by 0.025 elsewhere*")]
    [InlineData("{10:#n #c}", "a.dat: it ends after 10 channels*")]
    [InlineData(
        "{20:#c}|1.234|{20:#c}",
        "a.dat, line 21: 1.234 may be a fraction, or 1234 with a thousands mark. Save the counts "
            + "without thousands marks, or fractions with four decimals."
    )]
    [InlineData("{20:#c}|1|0|1.234|2.345", "a.dat, line 23: 1.234 may be a fraction*")]
    [InlineData("{20:#c}|1.234|1000", "columns, 22 other counts")]
    [InlineData("{20:#c}|1.234|0.5", "columns, 22 other counts")]
    [InlineData("{20:#c}|1.234|1.2345", "columns, 22 other counts")]
    [InlineData("{20:#n #c}|21 1.234", "a.dat, line 21: 1.234 may be a fraction*")]
    [InlineData("{10:#n #c #c #c #c}|41 1.234", "a.dat, line 11: 1.234 may be a fraction*")]
    [InlineData("{10:#n #c #c #c #c}|41 -1", "a.dat, line 11: the count -1 is negative*")]
    [InlineData("{8:#c #c #c #c #c}|1.234", "a.dat, line 9: 1.234 may be a fraction*")]
    [InlineData("{40:Si;#n;#c}", "columns, 40 right counts")]
    [InlineData("{16:Si;#c}", "columns, 16 right counts")]
    [InlineData("# 1;2;3|Name;t/ns;N|{40:Si;#t;#c}", "columns, 40 right counts; 0.025 ns; '1;2;3'")]
    [InlineData("{39:Si;#n;#c}|Si;40;#c,0", "columns, 40 right counts")]
    [InlineData("{8:a = 1|b = 2}", "a.dat: no line holds only numbers*")]
    [InlineData("{4:  40  36  47  41}|  401000  47  41|  40", "rows, 21 other counts")]
    [InlineData("{4:  40  36  47  41}||  401000  47  41|  40  36", "rows, 22 other counts")]
    [InlineData("{4:  40  36  47  41}|  40 1000  47|  40  36  47  41", "a.dat, line 5: this line does not have*")]
    public void Counts_are_found_among_columns_or_along_the_lines(string layout, string outcome) =>
        Like(outcome, Files.Outcome(layout));

    [Theory]
    [InlineData("t/psec N", "2.5E-05 ns; ")]
    [InlineData("t/nsec N", "0.025 ns; ")]
    [InlineData("t/us N", "25 ns; ")]
    [InlineData("t/µs N", "25 ns; ")]
    [InlineData("t/μs N", "25 ns; ")]
    [InlineData("t/fs N", "")]
    [InlineData("t/s N", "")]
    [InlineData("channel/ns N", "")]
    [InlineData("t/ps N|t/ns N", "0.025 ns; ")]
    [InlineData("t/ns N|# Channel-Resolution: 5ps", "0.025 ns; ")]
    public void A_heading_gives_the_unit_of_the_times(string heading, string width) =>
        Like($"columns, 40 right counts; {width}'*", Files.Outcome($"{heading}|{{40:#t #c}}"));

    [Theory]
    [InlineData(
        "$SPEC_REM:|one|two|$DATE_MEA:|today|$MEAS_TIM:|9 10|$DATA:|5 44|{40:#c}",
        "spe, 40 right counts; Date=today; FirstChannel=5; LiveTime=9; RealTime=10; Remarks=one; two"
    )]
    [InlineData(
        "$SPEC_ID:|run|$DATA:|0 39|{40:#c}|$MCA_CAL:|3|0 25 0 ps|$ENER_FIT:|0 1 ns",
        "spe, 40 right counts; 0.025 ns; 'run'"
    )]
    [InlineData("$SPEC_ID:|run|$DATA:|0 39|{40:#c}|$ENER_FIT:|0 0.5 ns", "spe, 40 right counts; 0.5 ns; 'run'")]
    [InlineData("$SPEC_ID:|run|$DATA:|0 39|{40:#c}|$MCA_CAL:|4|0 25 0 0.1 ps", "spe, 40 right counts; 'run'")]
    [InlineData("$SPEC_ID:|run|$DATA:|0 39|{40:#c}|$MCA_CAL:|3|0 0 0 ps", "spe, 40 right counts; 'run'")]
    [InlineData("$SPEC_ID:|run|$DATA:|0 39|{40:#c}|$MCA_CAL:|3|0 2000 0 ps", "spe, 40 right counts; 2 ns; 'run'")]
    [InlineData("$SPEC_ID:|run|$DATA:|0 39|{40:#c}|$DATA:", "a.dat, line 45: a second $DATA: section*")]
    [InlineData("$SPEC_ID:|run", "a.dat, line 2: the file ends without a $DATA: section*")]
    [InlineData("$DATA:|39 0|{40:#c}", "a.dat, line 2: $DATA: must be followed by the first and the last channel*")]
    [InlineData("$DATA:|0 4000000|{40:#c}", "a.dat, line 2: more channels than the limit*")]
    [InlineData(
        "$DATA:|0 40|{40:#c}",
        "*the file ends after 40 of the 41 channels that it declares, so it was cut short*"
    )]
    [InlineData(
        "$DATA:|0 40|{40:#c}|$ROI:",
        "spe, 40 right counts; ChannelCount: The file declares 41 channels and holds 40. Those it " + "holds are used*"
    )]
    [InlineData("$DATA:|0 38|{40:#c}", "spe, 40 right counts; ChannelCount: The file declares 39*")]
    [InlineData("$DATA:|0 39|{20:#c}|x|{20:#c}", "a.dat, line 23: 'x' is not a number*")]
    public void A_Maestro_file_gives_what_its_sections_state(string layout, string outcome) =>
        Like(outcome, Files.Outcome(layout));

    [Theory]
    [InlineData(
        "#HydraHarp\t\ttoday|#channels per curve|40|#ns/bin|0,025|#counts|{40:0\t#c}",
        "picoquant, 40 right counts; 0.025 ns; 'HydraHarp'; Curve=2 of 2; Date=today"
    )]
    [InlineData(
        "#HydraHarp\t\ttoday|#channels per curve|40|#ns/bin|0|#counts|{40:#c}",
        "picoquant, 40 right counts; 'HydraHarp'; Curve=1 of 1; Date=today"
    )]
    [InlineData("#|#ns/bin|0.025|#counts|{40:#c}", "picoquant, 40 right counts; 0.025 ns; Curve=1 of 1")]
    [InlineData(
        "#HydraHarp\t\ttoday|#channels per curve|40|#ns/bin|0.025|#counts|{39:#c}",
        "*the file ends after 39 of the 40 channels that it declares, so it was cut short*"
    )]
    [InlineData(
        "#HydraHarp\t\ttoday|#channels per curve|40|#ns/bin|0.025|#counts|{39:0\t#c}|7",
        "a.dat, line 46: this line does not have the 2 value(s)*"
    )]
    [InlineData(
        "#HydraHarp\t\ttoday|#channels per curve|40|#ns/bin|0.025",
        "*the file ends before the line '#counts'*"
    )]
    [InlineData(
        "<<PMCA SPECTRUM>>|LIVE_TIME - 9.50|REAL_TIME - 10|START_TIME - today|<<DATA>>|{40:#c}|<<END>>",
        "amptek, 40 right counts; Date=today; LiveTime=9.5; RealTime=10"
    )]
    public void PicoQuant_and_Amptek_files_give_what_their_headers_state(string layout, string outcome) =>
        Like(outcome, Files.Outcome(layout));

    [Theory]
    [InlineData("a.TKA", "9|9|{40:#c}", "tka, 40 right counts; LiveTime=9; RealTime=9")]
    [InlineData("a.TKA", "10|9|{40:#c}", "columns, 42 other counts")]
    [InlineData("a.TKA", "{40:#n #c}", "columns, 40 right counts")]
    [InlineData(
        "a.dat",
        "800|1000|{98:#c}",
        "tka, 98 right counts; LiveTime=800; RealTime=1000; SkippedLine: The first two lines, 800 and "
            + "1000, were taken as the live and real time of a Canberra TKA file. If they are counts, pass "
            + "-Format columns."
    )]
    [InlineData("a.dat", "790|1000|{100:#c}", "columns, 102 other counts")]
    [InlineData("a.dat", "400|400|{100:#c}", "columns, 102 other counts")]
    public void A_file_starts_with_two_times_if_its_name_or_their_size_says_so(
        string name,
        string layout,
        string outcome
    ) => Like(outcome, Files.Outcome(layout, name));

    [Theory]
    [InlineData(
        "a.dat",
        "<RadInstrumentData>|{40:#c}",
        "an ANSI N42 file, and PalsPS does not read those. Export the spectrum as*"
    )]
    [InlineData("a.dat", "<N42InstrumentData>", "an ANSI N42 file*")]
    [InlineData("a.n42", "x", "an ANSI N42 file*")]
    [InlineData("a.phu", "x", "a PicoQuant .phu file*Export it as ASCII*")]
    [InlineData("a.ptu", "x", "a PicoQuant .ptu list of events*Make a histogram*")]
    [InlineData("a.spc", "x", "an ORTEC .Spc file*Export it from Maestro*")]
    [InlineData("a.mcd", "x", "a FAST ComTec .mcd file*It holds no counts*")]
    public void A_format_that_is_not_read_is_named_with_a_remedy(string name, string text, string outcome) =>
        Like($"{name}: this is {outcome}", Files.Outcome(text, name));

    [Theory]
    [InlineData("RadInstrumentData|{40:#c}", "columns, 40 right counts; 'RadInstrumentData'")]
    [InlineData("<run>|{40:#c}", "columns, 40 right counts; '<run>'")]
    [InlineData("LIVETIME: long|{40:#c}", "columns, 40 right counts; 'LIVETIME: long'")]
    [InlineData("TOTALSUM: large|{40:#c}", "columns, 40 right counts; 'TOTALSUM: large'")]
    public void A_word_of_another_format_in_a_title_is_only_a_title(string layout, string outcome) =>
        Like(outcome, Files.Outcome(layout));

    [Theory]
    [InlineData("rows", 0, "{20:#c #c}", "rows, 40 right counts")]
    [InlineData("columns", 0, "<RadInstrumentData>|{40:#c}", "columns, 40 right counts; '<RadInstrumentData>'")]
    [InlineData("lt", 0, "{40:x}", "*an LT file starts with four lines*Restore them, or pass another -Format.")]
    [InlineData("tka", 0, "{40:#n #c}", "a.dat: a TKA file has two times and then its counts*")]
    [InlineData("tka", 0, "1|2", "a.dat: a TKA file has two times*")]
    [InlineData("tka", 0, "10|9|{40:#c}", "tka, 40 right counts; LiveTime=10; RealTime=9")]
    [InlineData(
        "chn",
        0,
        "{40:#c}",
        "a.dat: this does not start with the 32-byte header of an ORTEC .Chn file. Copy it again*"
    )]
    [InlineData("colums", 0, "{40:#c}", "-Format: unknown format 'colums'*")]
    [InlineData("", 1, "run|0.025|0|0|{40:#c}", "lt, 40 right counts; 0.025 ns; 'run'")]
    [InlineData(
        "",
        2,
        "run|0.025|0|0|{40:#c}",
        "a.dat: there is no curve 2, because a file in the lt format has no columns to choose from. "
            + "Leave out -Curve."
    )]
    [InlineData("", 2, "{40:#n 7 #c}", "columns, 40 right counts; curve 2")]
    [InlineData("", 2, "t/ps A t/ns B|{40:#t 7 #t #c}", "columns, 40 right counts; 0.025 ns; 't/ps A t/ns B'; curve 2")]
    [InlineData("", 1, "A t/ns B t/ps|{40:#c #t 7 #t}", "columns, 40 right counts; 0.025 ns; 'A t/ns B t/ps'")]
    public void A_format_or_a_curve_that_was_asked_for_is_used_or_refused(
        string format,
        int curve,
        string layout,
        string outcome
    ) =>
        Like(
            outcome,
            Files.Outcome(layout, "a.dat", new ReadOptions(format is "" ? null : format, curve > 0 ? curve : null))
        );

    [Theory]
    [InlineData(" * ", "{6:#c #c #c}", "palsfit, 16 right counts; 0.025 ns; 'run'; SpectrumFile=b.dat")]
    [InlineData("(*)", "{16:#c}", "palsfit, 16 right counts*")]
    [InlineData("( 2(1x, i2) / )", "{8: #c #c|skipped}", "palsfit, 16 right counts*")]
    [InlineData("(2f4.1)", "{8: #c0 #c.}", "palsfit, 16 right counts*")]
    [InlineData("(i3.1)", "{16: #c}", "palsfit, 16 right counts*")]
    [InlineData("(1x,i2,(i2))", "x#c#c|{14:#c}", "palsfit, 16 right counts*")]
    [InlineData("*", "{8:#c}|x", "*line 18: 'x' is not a count. Correct it.")]
    [InlineData("*", "{8:#c}|-1", "*line 18: the count -1 is negative*")]
    [InlineData(
        "(i2)",
        "{8:#c}|xx",
        "*line 18: 'xx' is not a count, where (I2) puts channel 9 of 16. Check the format*"
    )]
    [InlineData("(i2)", "{8:#c}", "*the counts end after 8 of 16 channels*")]
    [InlineData("xi2)", "{16:#c}", "*line 5: the Fortran format * is not understood*")]
    [InlineData("(i2)x", "{16:#c}", "*line 5: the Fortran format * is not understood*")]
    [InlineData("(i2", "{16:#c}", "*line 5: the Fortran format * is not understood*")]
    [InlineData("(i", "{16:#c}", "*line 5: the Fortran format * is not understood*")]
    [InlineData("(f4.)", "{16:#c}", "*line 5: the Fortran format * is not understood*")]
    [InlineData("(2x)", "{16:#c}", "*line 5: the Fortran format * is not understood*")]
    [InlineData("(i2))", "{16:#c}", "*line 5: the Fortran format * is not understood*")]
    [InlineData("(i2,3)", "{16:#c}", "*line 5: the Fortran format * is not understood*")]
    [InlineData("(i00)", "{16:#c}", "*line 5: the Fortran format * is not understood*")]
    [InlineData("(0i2)", "{16:#c}", "*line 5: the Fortran format * is not understood*")]
    [InlineData("(i999999)", "{16:#c}", "*line 5: the Fortran format * is not understood*")]
    [InlineData("(200(99i2))", "{16:#c}", "*line 5: the Fortran format * is not understood*")]
    [InlineData("(((((((((i2)))))))))", "{16:#c}", "palsfit, 16 right counts*")]
    public void A_control_file_reads_its_counts_by_their_Fortran_format(string format, string counts, string outcome) =>
        Like(outcome, Files.Outcome(ControlFile(format, $"1|run|{counts}", width: "0.025")));

    [Theory]
    [InlineData("other|{16:1}|run|{16:#c}", "right")]
    [InlineData("other|{16:#c}|1|the end", "right")]
    [InlineData("other|{16:#c}|third|one|1", "*several spectra, and none has the label 'run'. Correct the label*")]
    public void A_control_file_finds_its_spectrum_by_its_label(string layout, string outcome)
    {
        using var scratch = new Scratch();
        scratch.Write("B.DAT", Files.Text(layout));
        string control = scratch.Write("a.pfc", Files.Text(ControlFile("*", "0", width: "0.025")));
        PalsSpectrum Read() => Spectra.Readers.SpectrumReader.Read(control, ReadOptions.None).Single();

        if (outcome == "right")
            Assert.Equal(("a", true), (Read().Name, Read().Values.SequenceEqual(Samples.Counts.Take(16))));
        else
            Like(outcome, Refusal(() => Read()));
    }

    [Fact]
    public void A_control_file_needs_a_possible_width() =>
        Like("*0 cannot be the ns per channel*", Files.Outcome(ControlFile("*", "1|run|{16:#c}", width: "0")));

    private static string ControlFile(string format, string counts, string width) =>
        $"POSITRONFIT DATA BLOCK 1:|0000|POSITRONFIT DATA BLOCK 2:|16|{format}|b.dat|run|{counts}|"
        + $"POSITRONFIT DATA BLOCK 3:|1|16|1|16|{width}";
}
