BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $pattern = '(?<Temperature>\d+)K'
}

Describe 'Add-PalsProperty' {
    It 'gives properties that travel through spectra, fits and analyses to the exports' {
        Set-Content lab.csv 'File;Dose;Title;Tau3', 'polymer_300K;0,5;film;2'
        $fit = 'polymer_300K.dat' | Add-PalsProperty $pattern | Add-PalsProperty -Log lab.csv | Import-PalsSpectrum |
            Invoke-PalsFit -Config pals.ini
        $results = $fit, ($fit | Get-PalsPoreSize), ($fit | Get-PalsDistribution | Get-PalsPoreSize),
            ($fit | Measure-PalsUncertainty -Parameter MeanLifetime), ($fit | ConvertTo-PalsSummary),
            ($fit | Export-PalsReport stored -Format json | Import-PalsFit),
            (Get-Item polymer_300K.dat | Add-PalsProperty $pattern | Add-PalsProperty -Log lab.csv | Merge-PalsSpectrum)
        $results.Temperature + $results.Dose | Should -Be (@(300) * 7 + @(0.5) * 7)
        $fit.Temperature | Should -BeOfType double
        $fit.Title_User, $fit.Tau3_User, ($fit.Tau3 -ne 2) | Should -Be film, 2, $true
    }

    It 'hands on a file that has no entry, and names it' {
        $files = Get-ChildItem polymer_300K.dat, silicon.Spe | Add-PalsProperty $pattern -WarningVariable said 3>$null
        $files.Count, $files[1].psobject.Properties['Temperature'] | Should -Be 2, $null
        "$said" | Should -BeLike 'silicon.Spe: the pattern does not match*'
    }

    It 'takes the measured indium from its files to a trend, a table and a page' {
        if (-not (Test-Path $Shared/spectra)) { Set-ItResult -Skipped -Because 'the reference data is absent' }
        $fits = Get-ChildItem $Shared/spectra/series/indium | Add-PalsProperty '^in-(?<Temperature>[\d,]+)-' |
            Invoke-PalsFit -Series -ChannelWidth 0.00675 6>$null | Sort-Object Temperature
        $fits | Export-PalsPlot trend.svg -X Temperature -Y MeanLifetime, Intensity2
        $fits | Export-PalsTable table.md -Property Temperature, MeanLifetime -Unit ps
        $fits | Export-PalsSummary series.html
        $fits.Temperature | Should -Be 22.2, 51, 66.3, 77.1, 88.7, 102.5, 115.1, 124.4
        (Get-Content table.md)[2] | Should -Match '^\| 22\.2.* \| 4[4-7]\d'
        'trend.svg', 'series.html' | Should -Exist
    }
}

Describe "A user's own values" {
    It 'take the unit that was given last' {
        $row = [pscustomobject]@{ Name = 'a_20' } | Add-PalsProperty '_(?<T>\d+)' -Unit @{ T = 'K' }
        $row = $row | Add-PalsProperty '_(?<T>\d+)' -Unit @{ T = 'C' }
        $row.PSObject.Properties.Name -like 'T (*' | Should -Be 'T (°C)'
    }

    It 'are printed as they were typed' {
        $row = [pscustomobject]@{ Name = 'a'; Batch = '007'; Sigma1 = 310; Note = "'quoted'" }
        $row | Export-PalsTable own.md -Unit ps 3>$null
        Get-Content own.md -Raw | Should -Match '\| +007 +\| +310 +\|'
        $row | Export-PalsSummary own.xlsx
        (Read-WorkbookPart own.xlsx sharedStrings.xml).OuterXml | Should -BeLike "*'quoted'*"
    }
}
