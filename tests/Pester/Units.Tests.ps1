# Every kind of result goes through every export under every unit switch, and each number and unit is read back.
BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder

    # Names that some of our results have. Each test gives a few of them to the user's own properties.
    $ourNames = 'Sigma', 'Shift', 'Tau', 'Width', 'Size', 'Volume', 'Density', 'Window', 'Total', 'Lower', 'Max',
        'Time', 'Intensity', 'Tau4', 'Sigma1', 'Kappa1', 'Samples', 'Weight'
    $plain = Invoke-PalsFit polymer_300K.dat -Config pals.ini

    # Each kind's results from a fit, and the units of some of their numbers. A share is 'one'.
    $kinds = @{
        Fit      = { $args[0] }, @{ Tau3 = 'ns'; Intensity3 = 'one'; Background = 'counts'; MeanLifetime = 'ns' }
        Pore     = { $args[0] | Get-PalsPoreSize }, @{ Tau = 'ns'; Volume = 'nm³'; Diameter = 'nm'; FreeVolume = 'one' }
        Trapping = { $args[0] | Get-PalsTrapping -Component 1, 2 }, @{ BulkTau = 'ns'; Kappa1 = '1/ns' }
        Interval = { $args[0] | Measure-PalsUncertainty -Parameter Tau3 }, @{ Value = 'ns'; Lower = 'ns' }
        Budget   = { $args[0] | Measure-PalsSensitivity | Where-Object Name -EQ Intensity3 },
            @{ Value = 'one'; Window = 'one'; Total = 'one' }
        Peak     = { ($args[0] | Get-PalsDistribution).Peaks[-1] }, @{ Tau = 'ns'; Width = 'ns'; Intensity = 'one' }
        Listed   = { $args[0].Parameters[2] }, @{ Value = 'ns'; Error = 'ns'; Max = 'ns' }
        Point    = { $args[0].Curve[100] }, @{ Time = 'ns' }
    }

    # The ways by which a result may reach an export.
    $routes = @{
        Live     = { $args[0] }
        Selected = { $args[0] | Select-Object * -ExcludeProperty Curve, Covariance, Correlation, Spectrum }
        Clixml   = { $args[0] | Export-Clixml via.xml; Import-Clixml via.xml }
        Csv      = { $args[0] | Export-PalsSummary via.csv -Force; Import-Csv via.csv }
    }

    # A heading's unit, and a cell's number with half of its last digit.
    function Read-Cell([string] $Heading, [string] $Cell) {
        $digits = [regex]::Match(($Cell -replace '−', '-'), '^-?\d+(\.(\d+))?')
        [pscustomobject]@{
            Unit  = [regex]::Match($Heading, '\((.*)\)$').Groups[1].Value
            Value = [double]$digits.Value
            Slack = 0.51 * [math]::Pow(10, - $digits.Groups[2].Length)
        }
    }

    function Read-Table([object] $Result, [string[]] $Names, [string] $Format, [hashtable] $Switches) {
        $Result | Export-PalsTable "t.$Format" -Property $Names @Switches -Force 3>$null
        $rows = switch ($Format) {
            md { (Get-Content t.md)[0, 2].ForEach({ , ($_.Trim('| ') -split ' \| ') }) }
            tex {
                $lines = (Get-Content t.tex) -like '* \\' -replace '\\textsuperscript\{3\}', '³' -replace '\$-\$', '-'
                ($lines -replace '\\%', '%').ForEach({ , ($_.Trim('\ ') -split ' & ') })
            }
            docx {
                $zip = [IO.Compression.ZipFile]::OpenRead("$PWD/t.docx")
                $xml = [xml][IO.StreamReader]::new($zip.GetEntry('word/document.xml').Open()).ReadToEnd()
                $zip.Dispose()
                @($xml.document.body.tbl)[0].tr.ForEach({ , @($_.tc.InnerText) })
            }
        }
        for ($c = 0; $c -lt $Names.Count; $c++) { Read-Cell $rows[0][$c] $rows[1][$c] }
    }

    function Read-Workbook([object] $Result, [string[]] $Names) {
        $Result | Export-PalsSummary t.xlsx -Force
        $texts = (Read-WorkbookPart t.xlsx sharedStrings.xml).sst.si.InnerText
        $heading, $row = (Read-WorkbookPart t.xlsx worksheets/sheet1.xml).worksheet.sheetData.row
        foreach ($name in $Names) {
            $cell = $heading.c.Where({ $texts[[int]$_.v] -match "^$name( \(.*\))?$" })
            $cell.Count | Should -Be 1 -Because "one column is $name"
            Read-Cell $texts[[int]$cell[0].v] $row.c.Where({ $_.r -eq ($cell[0].r -replace '1$', 2) })[0].v
        }
    }

    function Read-Page([object] $Result, [string[]] $Names) {
        $Result | Export-PalsSummary t.html -Force
        $page = Read-PageData t.html
        foreach ($place in $Names.ForEach({ $page.quantities.name.IndexOf($_) })) {
            Read-Cell $page.quantities[$place].label ([decimal]$page.rows[0].values[$place])
        }
    }

    function Read-Trend([object] $Result, [string[]] $Names, [hashtable] $Switches) {
        $Result | Export-PalsPlot t.html -X Dose -Y $Names @Switches -Force 3>$null
        (Read-PageData t.html).panels.ForEach({ Read-Cell $_.y.label ([decimal]$_.series[0].y[0]) })
    }

    function Assert-Read([object[]] $Read, [Collections.IDictionary] $Truth, [hashtable] $Switches, [string] $Where) {
        $Read.Count | Should -Be $Truth.Count -Because $Where
        $place = 0
        foreach ($name in $Truth.Keys) {
            $value, $unit = $Truth[$name]
            if ($unit -eq 'ns' -and $Switches.Unit -eq 'ps') { $value, $unit = (1000 * $value), 'ps' }
            if ($unit -eq 'one') { $value, $unit = $Switches.Percent ? ((100 * $value), '%') : ($value, '') }
            $cell = $Read[$place++]
            $isRight = $cell.Unit -ceq $unit -and [math]::Abs($cell.Value - $value) -le $cell.Slack + 1e-9 * $value
            if (-not $isRight) { throw "${Where}: $name is $value '$unit', and reads $($cell.Value) '$($cell.Unit)'." }
        }
    }
}

Describe 'Units' {
    It 'of a <_> hold by every route, beside properties that are named like ours' -ForEach @(
        'Fit', 'Pore', 'Trapping', 'Interval', 'Budget', 'Peak', 'Listed', 'Point'
    ) {
        $random = [Random]::new([Linq.Enumerable]::Sum([int[]][char[]]$_))
        $make, $units = $kinds[$_]
        $result = & $make ($plain | Invoke-PalsFit -Config pals.ini) 3>$null
        $truth = [ordered]@{}
        foreach ($name in $units.Keys | Sort-Object) { $truth[$name] = $result.$name, $units[$name] }

        # A log finds its row by a name, which not every kind has.
        if (-not $result.Name) { $result | Add-Member Name part }
        $names = @($ourNames | Sort-Object { $random.Next() } | Select-Object -First 4)
        $values = $names.ForEach({ 250 + $random.Next(100) })
        Set-Content lab.csv "Key,Dose (kGy),Delay (ns),$($names -join ',')",
            "$($result.Fit -is [string] ? $result.Fit : $result.Name),12.5,0.25,$($values -join ',')"
        $result = $result | Add-PalsProperty -Log lab.csv 3>$null
        $truth.Dose, $truth.Delay = (12.5, 'kGy'), (0.25, 'ns')
        for ($i = 0; $i -lt $names.Count; $i++) {
            $truth[$result.psobject.Properties["$($names[$i])_User"].Name ?? $names[$i]] = $values[$i], ''
        }

        $columns = @($truth.Keys)
        foreach ($route in $routes.Keys | Sort-Object) {
            $routed = & $routes[$route] $result
            Assert-Read (Read-Workbook $routed $columns) $truth @{} "$route, workbook"
            Assert-Read (Read-Page $routed $columns) $truth @{} "$route, page"
            foreach ($switches in @{}, @{ Unit = 'ps' }, @{ Percent = $true }, @{ Unit = 'ps'; Percent = $true }) {
                foreach ($format in 'md', 'tex', 'docx') {
                    $read = $columns.ForEach({ Read-Table $routed $_ $format $switches })
                    Assert-Read $read $truth $switches "$route, $format"
                }
                Assert-Read (Read-Trend $routed $columns $switches) $truth $switches "$route, trend"
            }
        }
    }

    It 'of a distribution hold in its rows' {
        $sizes = $plain | Select-Object -First 1 | Get-PalsDistribution | Get-PalsPoreSize
        $sizes | Add-Member Width 250
        $truth = [ordered]@{ Tau = $sizes.Tau[0], 'ns'; Diameter = $sizes.Diameter[0], 'nm'; Width = 250, '' }
        Assert-Read (Read-Table $sizes $truth.Keys md @{ Unit = 'ps' }) $truth @{ Unit = 'ps' } 'md'
    }

    It 'say so where a switch of <Command> finds nothing to convert' -ForEach @(
        @{ Command = 'Export-PalsTable'; Path = 't.md' }
        @{ Command = 'Export-PalsSummary'; Path = 't.xlsx' }
    ) {
        [pscustomobject]@{ Tau = 2 } | & $Command $Path -Unit ps -Percent -Force -WarningVariable said 3>$null
        "$said" | Should -BeLike "-Unit ps has no effect*'Delay (ns)'*-Percent has no effect*"
    }
}

Describe 'A temperature' {
    BeforeAll {
        function Get-Size([string] $Heading, [string] $Value, [hashtable] $Options = @{}) {
            Set-Content lab.csv "File,$Heading", "polymer_300K,$Value"
            $fit = Get-Item polymer_300K.dat | Add-PalsProperty -Log lab.csv @Options | Invoke-PalsFit -Config pals.ini
            $stored = $fit | Export-PalsReport "$(New-Guid)" -Format json | Import-PalsFit
            $stored | Get-PalsPoreSize -Geometry Cylinder 3>&1
        }
    }

    It 'under the heading <Heading> reaches the pore model without a warning' -ForEach @(
        @{ Heading = 'Temperature (K)'; Value = 77 }
        @{ Heading = 'temperature [°C]'; Value = -196.15 }
        @{ Heading = 'Temperature'; Value = -196.15; Options = @{ Unit = @{ Temperature = 'C' } } }
    ) {
        $pore = Get-Size $Heading $Value ($Options ?? @{})
        @($pore).Count | Should -Be 1
        Assert-Near $pore.ModelTemperature 77 1e-9
        $pore.Temperature, $pore.$Heading | Should -Be $Value, $Value
    }

    It 'under another name is mentioned, and one in another unit is refused' {
        $said, $pore = Get-Size 'T (K)' 77
        "$said", $pore.ModelTemperature -join ' ' | Should -BeLike "*no Temperature, so 300 K is taken. If 'T'* 300"
        { Get-Size 'Temperature (mV)' 77 } | Should -Throw "*'77 mV', is no temperature*"
    }

    It 'gets its unit from -Unit alone, which is never idle unsaid' {
        $file = Get-Item polymer_300K.dat | Add-PalsProperty '(?<T>\d+)K' | Add-PalsProperty -Unit @{ T = 'K' }
        $file.'T (K)' | Should -Be 300
        $null = $file | Add-PalsProperty -Unit @{ T = 'C'; Dose = 'kGy' } -WarningVariable said 3>$null
        "$said" | Should -BeLike "*its T was in 'K', and is now in*-Unit names 'Dose'*"
        { $file | Add-PalsProperty -Unit @{ T = 5 } } | Should -Throw "*'T' needs a unit as text*"
    }
}
