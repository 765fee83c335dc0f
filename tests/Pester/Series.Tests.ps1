BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
}

Describe 'A series' {
    It 'gives ordinary fits in input order, with their properties, and says once what it chose' {
        $files = Get-ChildItem *.dat | Sort-Object Name -Descending
        $files | ForEach-Object { $_ | Add-Member Temperature ([double]($_.BaseName -replace '^.*_|K$')) }
        $fits = $files | Invoke-PalsFit -Series -InformationVariable said 6>$null
        $fits.Temperature | Should -Be 350, 325, 300, 275, 250
        $fits | ForEach-Object { Assert-Near $_.Tau3 (0.5 + $_.Temperature / 200) (4 * $_.Tau3Error) }
        @($fits.Fwhm1 | Select-Object -Unique).Count | Should -Be 1
        $said | Should -HaveCount 2
        "$($said[0])" | Should -BeLike 'Chose 3 components, 1 Gaussian from * series of 5 spectra that share Fwhm1.'
        "$($said[1])" | Should -BeLike "No source term*lifetimes include the source's*-Reference*"
    }

    It 'goes on past a file that cannot be read, and is switched on by its key' {
        Set-Content broken.txt 'not a spectrum'
        $set = @{ 'fit.series' = 'yes' }
        $fits = 'polymer_250K.dat', 'broken.txt', 'polymer_300K.dat' |
            Invoke-PalsFit -Config pals.ini -Set $set -ErrorVariable bad -ErrorAction SilentlyContinue 6>$null
        $fits.Joint.Spectra | Should -Be 2, 2
        "$bad" | Should -BeLike 'broken.txt*'
        $fits[0].Config.Series | Should -BeFalse
        (Invoke-PalsFit *.dat -Set $set -Series:$false -Components 3)[0].Joint | Should -BeNullOrEmpty
    }

    It 'keeps a spectrum with another resolution, and says so' {
        $odd = New-PalsSpectrum -Config pals.ini -Set @{ 'resolution.fwhm' = 0.4 } -Seed 1 -Name odd
        $fits = @(Import-PalsSpectrum *.dat) + $odd |
            Invoke-PalsFit -Series -Components 3 -WarningVariable told 3>$null 6>$null
        "$told" | Should -BeLike 'InstrumentDrift: odd differs from the series*'
        $fits.Where({ $_.Joint }).Count | Should -Be 6
    }

    It 'ranks its candidates in Find-PalsModel, and writes a run folder for each chosen fit' {
        $ranked = Find-PalsModel polymer_2*.dat -Series -All -MaxComponents 3 -Set @{
            'output.directory' = 'runs'; 'output.formats' = 'json'
        } 6>$null
        $ranked.Where({ $_.Selection.Rank -eq 1 }).Model.Components | Should -Be 3, 3
        $ranked.Count | Should -BeGreaterThan 6
        (Get-ChildItem runs -Directory | Import-PalsFit).Joint.Spectra | Should -Be 2, 2
    }

    It 'is suggested once when a batch gets different models' {
        $one = New-PalsSpectrum -Model (New-PalsModel -Tau 0.3 -Fwhm 0.25 -Background 5) -ChannelWidth 0.025 -Seed 1
        $null = 'polymer_250K.dat', $one, 'polymer_300K.dat' | Invoke-PalsFit -WarningVariable told 3>$null 6>$null
        $told | Should -HaveCount 1
        "$told" | Should -BeLike 'MixedModels: *-Series*'
        $null = Invoke-PalsFit polymer_2*.dat -WarningVariable told 3>$null 6>$null
        $told | Should -BeNullOrEmpty
    }

    It 'stops when its pipeline is stopped' {
        $shell = [powershell]::Create().AddScript("Import-Module '$Manifest'; Set-Location '$PWD'
            1..400 | ForEach-Object { 'polymer_300K.dat' } | Invoke-PalsFit -Series")
        $null = $shell.BeginInvoke()
        while (-not $shell.Streams.Progress.Count -and $shell.InvocationStateInfo.State -eq 'Running') {
            Start-Sleep -Milliseconds 20
        }
        $shell.Stop()
        $shell.Streams.Progress[0].Activity | Should -Be 'Fitting a series of 400 spectra'
        $shell.InvocationStateInfo.State | Should -Be Stopped
    }
}

Describe 'A calibration' {
    BeforeAll {
        $reference = Invoke-PalsFit polymer_250K.dat -Config pals.ini
        $fit = Invoke-PalsFit polymer_300K.dat -Config pals.ini -Calibration $reference
    }

    It 'narrows the resolution, and is the same from a fit, a folder, a key or Clixml' {
        $fit.Fwhm1Error | Should -BeLessThan (0.8 * $reference.Fwhm1Error)
        $fit.Model.Calibration | Should -Be polymer_250K
        $folder = $reference | Export-PalsReport references -Format json
        $reference | Export-Clixml reference.clixml
        $byKey = @{ 'fit.calibration' = "references/$($folder.Name)/fit.json" }
        $thawed = Import-Clixml reference.clixml
        foreach ($given in @{ Calibration = $folder }, @{ Calibration = $thawed }, @{ Set = $byKey }) {
            Invoke-PalsFit polymer_300K.dat -Config pals.ini @given | Compare-PalsFit $fit -Tolerance 0.001 |
                Should -BeNullOrEmpty
        }
    }

    It 'passes on to a new model' {
        ($fit | New-PalsModel -Tau 0.1, 0.3, 1, 3).Calibration | Should -Be polymer_250K
    }

    It 'ends the command if it is no fit' {
        { Invoke-PalsFit polymer_300K.dat -Calibration pals.ini } | Should -Throw '*pals.ini*'
    }
}
