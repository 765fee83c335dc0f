BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder

    # Tau3 is 0.5 ns + T / 200 K. The fits share their resolution, and each chose nothing.
    $spectra = Get-ChildItem polymer*.dat | Add-PalsProperty '(?<Temperature>\d+)K' -Unit @{ Temperature = 'K' }
    $fits = $spectra | Invoke-PalsFit -Series -Config pals.ini 6>$null
    $line = $fits | Measure-PalsTrend -X Temperature -Y Tau3 -Law Line

    function New-Row([double[]] $X, [scriptblock] $Law, [double] $Sigma = 0.01, [hashtable] $More = @{}) {
        $X | ForEach-Object { [pscustomobject](@{ T = $_; Y = & $Law $_; YError = $Sigma } + $More) }
    }

    function Assert-Same($Actual, $Expected) {
        $Actual.Parameters.Name | Should -Be $Expected.Parameters.Name
        $Actual.Parameters.Value | Should -Be $Expected.Parameters.Value
        $Actual.Parameters.TotalError | Should -Be $Expected.Parameters.TotalError
    }
}

Describe 'Measure-PalsTrend' {
    It 'finds the slope of a series, with its unit' {
        Assert-Near $line.Slope 0.005 (3 * $line.SlopeError)
        Assert-Near $line.Intercept 0.5 (3 * $line.InterceptTotalError)
        $line.Parameters.Unit | Should -Be 'ns', 'ns/K'
        $line.DegreesOfFreedom | Should -Be 3
        $line.Points.X | Should -Be ($fits.Temperature | Sort-Object)
        $line | Out-String -Width 80 | Should -BeLike '*Tau3 against*Slope = 0.00*(*) ns/K*'
    }

    It 'gives the same from run folders, and from Clixml' {
        $fits | Export-PalsReport runs -Format json | Out-Null
        Assert-Same (Import-PalsFit runs | Measure-PalsTrend Temperature Tau3) $line
        $fits | Export-Clixml fits.xml
        Assert-Same (Import-Clixml fits.xml | Measure-PalsTrend 'Temperature (K)' tau3) $line
    }

    It 'keeps the covariance of <Y>, also through Clixml, and loses it with the other properties' -ForEach @(
        @{ Y = 'MeanVolume'; Derive = { $fits | Get-PalsPoreSize } }
        @{ Y = 'Kappa1'; Derive = { $fits | Get-PalsTrapping -Component 1, 2 } }
    ) {
        $derived = & $Derive
        $live = $derived | Measure-PalsTrend Temperature $Y
        $live.Notes | Should -BeLike '*with the covariance*'
        $derived | Export-Clixml derived.xml
        Assert-Same (Import-Clixml derived.xml | Measure-PalsTrend Temperature $Y) $live
        $plain = $derived | Select-Object Temperature, "$Y*" | Measure-PalsTrend Temperature $Y
        $plain.Notes | Should -BeLike '*as independent*'
        $plain.SlopeError | Should -Not -Be $live.SlopeError
    }

    It 'warns that the rows of a summary have lost what they share' {
        $fits | Export-PalsSummary rows.csv
        $trend = Import-Csv rows.csv | Measure-PalsTrend Temperature Tau3 -WarningVariable said 3>$null
        "$said" | Should -BeLike '*come from fits*Import-PalsFit*'
        $trend.XUnit | Should -Be K
    }

    It 'gives one enthalpy for kelvin and for Celsius' {
        $rate = { 1e5 * [math]::Exp(-0.3 / (8.617333e-5 * $args[0])) }
        $kelvin = New-Row 300, 330, 360, 400 $rate | Measure-PalsTrend T Y Arrhenius -XUnit K
        $celsius = New-Row 26.85, 56.85, 86.85, 126.85 { & $rate ($args[0] + 273.15) } |
            Add-Member 'T (°C)' -MemberType AliasProperty -Value T -PassThru |
            Measure-PalsTrend T Y Arrhenius
        $kelvin, $celsius | ForEach-Object { Assert-Near $_.Energy 0.3 1e-5 }
        $celsius.XUnit | Should -Be '°C'
    }

    It 'fits each group within the range, holds what is fixed, and goes on after a group that is too small' {
        $rows = @(New-Row 1, 2, 3, 9 { 1 + 2 * $args[0] } -More @{ Dose = 5 }) +
            (New-Row 1, 2 { 1 + 3 * $args[0] } -More @{ Dose = 7 }) + (New-Row 8 { 1 } -More @{ Dose = 9 })
        $rows[3].Y = 0
        $options = @{ GroupBy = 'Dose'; XRange = 0, 3; Fix = @{ intercept = 1 }; ErrorAction = 'SilentlyContinue' }
        $trends = $rows | Measure-PalsTrend T Y @options -ErrorVariable faults
        $trends.Dose | Should -Be 5, 7
        $trends.Slope.ForEach({ [math]::Round($_, 9) }) | Should -Be 2, 3
        $trends.InterceptError | Should -Be 0, 0
        $trends[0].Notes[0] | Should -Be 'Left out the points outside -XRange: row 4.'
        "$faults" | Should -BeLike '9: *1 free parameter(s)*only 0*'
    }

    It 'refuses <Case>' -ForEach @(
        @{ Case = 'a temperature without a unit'; Call = @{ Law = 'Vacancy' }; Says = 'row 1:*has no unit*-XUnit*' }
        @{ Case = 'too few points'; Call = @{ Law = 'Kink'; XRange = 1, 3 }; Says = '*4 free*only 3 value(s) of T*' }
        @{ Case = 'a missing X'; Call = @{ X = 'Temp' }; Says = 'row 1: it has no Temp. Add*' }
        @{ Case = 'a textual X'; Call = @{ X = 'Text' }; Says = "row 1: its Text is '5 keV', which is no number*" }
        @{ Case = 'a missing error'; Call = @{ Y = 'T' }; Says = 'row 1: its T has no error*TError*' }
        @{ Case = 'an error of zero'; Call = @{ Y = 'Held' }; Says = '*HeldError is 0*held*' }
        @{ Case = 'a depth without a density'; Call = @{ Law = 'Depth' }; Says = '-Law Depth:*Pass -Density*' }
        @{ Case = 'an idle density'; Call = @{ Density = 2 }; Says = '-Density: only -Law Depth*' }
        @{ Case = 'eV for keV'; Call = @{ Law = 'Depth'; Density = 2; X = 'Volts' }; Says = '*500 keV is no energy*' }
        @{ Case = 'two units'; Call = @{ X = 'Heat'; XUnit = 'C' }; Says = '*in K, and -XUnit says*' }
        @{ Case = 'a misspelt parameter'; Call = @{ Fix = @{ Slop = 1 } }; Says = "-Fix:*Did you mean 'Slope'?" }
        @{ Case = 'a held text'; Call = @{ Fix = @{ Slope = 'a' } }; Says = '-Fix: Slope needs one number*' }
        @{ Case = 'a missing group'; Call = @{ GroupBy = 'Dose' }; Says = 'row 1: it has no Dose to be grouped by*' }
    ) {
        $more = @{ Text = '5 keV'; Held = 1; HeldError = 0; Volts = 500; 'Heat (K)' = 300 }
        $rows = New-Row (1..5) { $args[0] } -More $more
        $rows | ForEach-Object { $_.Volts *= $_.T }
        $arguments = @{ X = 'T'; Y = 'Y' }
        $Call.Keys | ForEach-Object { $arguments[$_] = $Call[$_] }
        { $rows | Measure-PalsTrend @arguments } | Should -Throw $Says
    }

    It 'completes the parameters of its law' {
        $typed = 'Measure-PalsTrend -Law Vacancy -Fix '
        (TabExpansion2 $typed $typed.Length).CompletionMatches.ListItemText |
            Should -Be Enthalpy, Midpoint, Bulk, Trapped
    }
}

Describe 'A trend' {
    It 'comes whole through Clixml, with the properties that were added to it' {
        $line | Add-Member Batch 7 -Force
        $line | Export-Clixml trend.xml
        $read = Import-Clixml trend.xml
        $read | Should -BeOfType PalsPS.PalsTrend
        Assert-Same $read $line
        $read.Slope, $read.Batch, $read.Curve[5].Y | Should -Be $line.Slope, 7, $line.Curve[5].Y
        $read.psobject.Properties.Name -like '*_User' | Should -BeNullOrEmpty
    }

    It 'is compared with another, and with values' {
        $line | Compare-PalsFit -Reference $line -Tolerance 0 | Should -BeNullOrEmpty
        $line | Compare-PalsFit -Reference @{ Slope = 0.005 } | Should -BeNullOrEmpty
        $difference = $line | Compare-PalsFit -Reference @{ slope = $line.Slope - 4 * $line.SlopeTotalError }
        $difference.Parameter, $difference.Unit | Should -Be Slope, 'ns/K'
        Assert-Near $difference.Sigmas 4 1e-9
        $other = $fits | Measure-PalsTrend Temperature Tau2
        ($other | Compare-PalsFit -Reference $line).Parameter | Should -Contain Slope
        $other, $line | Compare-PalsFit -Reference $line, $other | Should -BeNullOrEmpty
    }

    It 'is not compared with a fit, with nothing, or in other units' {
        { $line | Compare-PalsFit -Reference $fits[0] } | Should -Throw '-Reference: compare a fit with a fit*'
        { $fits[0] | Compare-PalsFit -Reference $line } | Should -Throw '-Reference: compare a fit with a fit*'
        { $line | Compare-PalsFit } | Should -Throw '-Reference:*'
        $shares = $fits | Measure-PalsTrend Temperature Intensity3
        { $line | Compare-PalsFit -Reference $shares } | Should -Throw '*same units*'
    }

    It 'goes into a table in picoseconds and percent, also from CSV' {
        $rows = 1, 2, 3 | ForEach-Object {
            @{ 'T (K)' = $_; Tau1 = 0.2 + 0.01 * $_; Tau1Error = 0.001 } +
                @{ Intensity1 = 0.5 - 0.1 * $_; Intensity1Error = 0.02 }
        }
        $trends = @(
            $rows | Measure-PalsTrend T Tau1 -Fix @{ Intercept = 0.2 }
            $rows | Measure-PalsTrend T Intensity1 -Fix @{ Intercept = 0.5 }
        )
        $trends[0] | Export-PalsTable tau.md -Property Intercept, Slope -Unit ps
        (Get-Content tau.md)[0, 2] | Should -Be '| Intercept (ps) | Slope (ps/K) |', '| 200† | 10.00(27) |'
        $trends[1] | Export-PalsSummary share.csv
        Import-Csv share.csv | Export-PalsTable share.md -Property Slope -Percent
        (Get-Content share.md)[0, 2] | Should -Be '| Slope (%/K) |', '| -10.00(53) |'.Replace('-', '−')
    }

    It 'has sheets of its own in a workbook' {
        $fits + $line | Export-PalsSummary all.xlsx
        (Read-WorkbookPart all.xlsx workbook.xml).workbook.sheets.sheet.name |
            Should -Be Results, Summary, Trends, Points, Settings
        $texts = (Read-WorkbookPart all.xlsx sharedStrings.xml).sst.si.t
        'Slope (ns/K)', 'SlopeTotalError (ns/K)', 'X (K)', 'OwnError (ns)' |
            ForEach-Object { $texts | Should -Contain $_ }
    }

    It 'has its figure on the page of its series' {
        $fits + $line | Export-PalsSummary all.html
        $page = Read-PageData all.html
        $page.rows.name | Should -Be $fits.Name
        $page.laws.title | Should -Be $line.Name
        $page.laws[0].panels[0].series.Where({ $_.mark -eq 3 }).y | Should -Be $line.Points.Y
    }

    It 'is drawn in picoseconds, with its own errors, its band and its result' {
        $line | Export-PalsPlot line.html -Unit ps
        $top, $residuals = (Read-PageData line.html).panels
        $top.y.label | Should -Be 'τ₃ (ps)'
        $band, $law, $points, $result = $top.series
        Assert-Near $points.errors[0] (1000 * $line.Points[0].OwnError) 1e-9
        Assert-Near $band.errors[0] (1000 * $line.Curve[0].TotalError) 1e-9
        Assert-Near $law.y[0] (1000 * $line.Points[0].Fit) 0.01
        $result[0].name | Should -BeLike 'Slope = [45].*(*) ps/K'
        Assert-Near $residuals.series[1].y[0] $line.Points[0].Residual 1e-4
    }

    It 'has <Label> above its figure' -ForEach @(
        @{ Call = @{ Law = 'Arrhenius'; XUnit = 'C' }; Label = 'T (°C)'; Place = { 1000 / ($args[0] + 273.15) } }
        @{
            Call  = @{ Law = 'Depth'; Density = 2 }
            Label = 'Mean depth (nm)'
            Place = { [math]::Pow($args[0] / 20, 1 / 1.6) }
        }
    ) {
        New-Row 2, 5, 10, 20, 40 { 50 / $args[0] } | Measure-PalsTrend T Y @Call 3>$null |
            Export-PalsPlot above.html -Force
        $above = (Read-PageData above.html).above
        $above.label | Should -Be $Label
        $labelled = $above.ticks.Where({ $_.label })
        $labelled.Count | Should -BeGreaterThan 2
        $labelled | ForEach-Object { Assert-Near $_.place (& $Place ([double]$_.label)) 1e-9 }
    }

    It 'shares a figure only with trends of the same axes' {
        { $line, ($fits | Measure-PalsTrend Temperature Tau2) | Export-PalsPlot two.png } | Should -Throw '*other axes*'
    }
}

Describe 'A figure' {
    It 'of a fit takes -Unit and -Percent, and its range in that unit' {
        $fits[0] | Export-PalsPlot ns.html
        $fits[0] | Export-PalsPlot ps.html -Unit ps -Percent -XRange 0, 5000
        $ns, $ps = (Read-PageData ns.html), (Read-PageData ps.html)
        $ps.x.label, $ps.x.view[1] | Should -Be 'Time (ps)', 5000
        Assert-Near $ps.panels[0].series[0].x[0] (1000 * $ns.panels[0].series[0].x[0]) 1e-3
        $ps.panels[0].series[3].name | Should -BeLike 'τ₃ = 1???.?(*) ps, I₃ = *(*) %'
    }

    It 'of a spectrum says that -Percent does nothing, and refuses -LogY' {
        $fits[0].Spectrum | Export-PalsPlot spectrum.html -Percent -WarningVariable said 3>$null
        "$said" | Should -BeLike '-Percent has no effect*'
        { $fits[0].Spectrum | Export-PalsPlot log.html -LogY } | Should -Throw '-LogY: it is for a trend*'
    }
}

Describe 'More laws, and stored trends' {
    It 'fits a formula, and shows its parameters in tables and figures' {
        $rows = New-Row (0..11 | ForEach-Object { 10 * $_ }) { 0.2 + 0.05 * [math]::Exp(-$args[0] / 35) } 0.0005
        $own = $rows | Measure-PalsTrend T Y -Formula 'A + B * exp(-X / Decay)' -Start @{ Decay = 10 }
        Assert-Near $own.Decay 35 0.001
        $own.Method, $own.Law | Should -Be LeastSquares, Formula
        $own | Export-PalsTable own.md
        Get-Content own.md -Raw | Should -Match 'Decay.*(?s).*35\.0\('
        $own | Export-PalsPlot own.html
        (Read-PageData own.html).panels[0].series.name -join ';' | Should -BeLike '*Decay = 35.0(*'
        $own | Export-Clixml own.xml
        (Import-Clixml own.xml | ConvertTo-PalsSummary).DecayError | Should -Be $own.DecayError
    }

    It 'refuses <Message>' -ForEach @(
        @{ Given = @{ Formula = 'A + * X' }; Message = '*column 5*' }
        @{ Given = @{ Formula = 'Name * X' }; Message = '*uses the name Name itself*' }
        @{ Given = @{ Formula = 'A * X'; Law = 'Line' }; Message = '-Law*-Formula takes its place*' }
        @{ Given = @{ Start = @{ Slope = 1 } }; Message = '-Start*only -Formula*' }
        @{ Given = @{ Law = 'Relaxation'; Free = 'Strech' }; Message = "-Free*Did you mean 'Stretch'*" }
        @{ Given = @{ Layer = @{ Density = 2 } }; Message = '-Layer*only -Law Depth*' }
        @{ Given = @{ Law = 'Depth'; Layer = @{ Density = 2330 } }; Message = '-Layer 1*give its Density*' }
        @{ Given = @{ Law = 'Depth'; Layer = @{ Thickness = 9 } }; Message = '*no*Thickness*use -Fix*' }
    ) {
        { New-Row (1..6) { $args[0] } | Measure-PalsTrend T Y @Given } | Should -Throw $Message
    }

    It 'says that rows from a CSV file have lost their covariance' {
        $fits | Export-Csv fits.csv
        $fits | Get-PalsPoreSize | Export-Csv pores.csv
        $fits | Export-PalsSummary rows.csv
        $ys = @{ 'fits.csv' = 'Tau3'; 'pores.csv' = 'Size'; 'rows.csv' = 'Tau3' }
        foreach ($file in $ys.Keys) {
            $trend = Import-Csv $file | Measure-PalsTrend Temperature $ys[$file] 3>$null
            $trend.Warnings.Where({ $_.Severity -eq 'Serious' }).Code | Should -Contain LostCovariance -Because $file
        }
    }

    It 'stores trends with their fits, and the regression suite repeats them' {
        $holes = $fits | Get-PalsPoreSize -Geometry Cube | Measure-PalsTrend Temperature Size -XRange 260, 400
        $null = $fits + $line + $holes | Export-PalsReport accepted -Format json, csv, png
        @(Import-Csv accepted/summary.csv).Count | Should -Be 5
        $stored = Import-PalsFit accepted
        Assert-Same ($stored | Where-Object Name -EQ $holes.Name) $holes
        Assert-Same ($stored | Measure-PalsTrend Temperature Tau3) $line

        $pester = Join-Path (Get-Module Pester).ModuleBase Pester.psd1
        Copy-Item "$Repository/scripts/Regression.Tests.ps1" .
        $results = Invoke-Fresh -Arguments $Manifest, $pester {
            Import-Module $args[0, 1]
            $run = Invoke-Pester ./Regression.Tests.ps1 -PassThru -Output None
            $run.PassedCount, "$($run.Failed.ErrorRecord)"
            $file = Get-Item accepted/trend*Size*/trend.json
            (Get-Content $file -Raw) -replace '"Cube"', '"Sheet"' | Set-Content $file
            "$((Invoke-Pester ./Regression.Tests.ps1 -PassThru -Output None).Failed.ErrorRecord)"
        }
        $results[0, 1] | Should -Be 7, ''
        $results[2] | Should -BeLike '*Intercept*errors away*'
    }
}
