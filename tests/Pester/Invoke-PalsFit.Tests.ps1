BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fits = Get-ExampleFit
}

Describe 'Invoke-PalsFit' {
    It 'finds the simulated truth of each file' {
        $fits.Temperature | Should -Be 250, 275, 300, 325, 350
        $fits | ForEach-Object { Assert-Near $_.Tau3 (0.5 + $_.Temperature / 200) (4 * $_.Tau3Error) }
        $fits.Warnings | Should -BeNullOrEmpty
    }

    It 'keeps the order of its input, and gives the same numbers on any number of threads' {
        $spectra = New-PalsSpectrum -Config pals.ini -Seed 1 -Repeat 100
        $one, $many = 1, 5 | ForEach-Object { , @($spectra | Invoke-PalsFit -Config pals.ini -ThrottleLimit $_) }
        $many.Name | Should -Be $spectra.Name
        $many.Tau2 | Should -Be $one.Tau2
    }

    It 'streams, with only a few spectra in flight' {
        $seen = @{ Count = 0 }
        $null = New-PalsSpectrum -Config pals.ini -Seed 1 -Repeat 5000 | ForEach-Object { $seen.Count++; $_ } |
            Invoke-PalsFit -Config pals.ini -ThrottleLimit 2 | Select-Object -First 1
        $seen.Count | Should -BeLessThan 50
    }

    It 'can be stopped in the middle of a fit' {
        $shell = [powershell]::Create().AddScript({
                param($Manifest, $Path)
                Import-Module $Manifest
                'started'
                @($Path) * 1000 | Invoke-PalsFit -Components 9 -Method dual-annealing
            }).AddArgument($Manifest).AddArgument($fits[0].Path)
        $output = [Management.Automation.PSDataCollection[psobject]]::new()
        $running = $shell.BeginInvoke([Management.Automation.PSDataCollection[psobject]]::new(), $output)
        while (-not $shell.Streams.Progress.Count -and -not $running.IsCompleted) { Start-Sleep -Milliseconds 50 }
        $shell.Stop()
        $shell.InvocationStateInfo.State | Should -Be Stopped
        $output[0] | Should -Be 'started'
        $output.Count | Should -BeLessThan 500
    }

    It 'shows one line for each fit within 120 columns, and marks a warning even on a narrow screen' {
        $poor = $fits[0] | Invoke-PalsFit -Model (New-PalsModel -Tau 0.4) -Method trf
        $lines = ($fits[2], $poor | Out-String -Width 120).Trim() -split '\r?\n' -replace '\e\[[\d;]*m'
        $lines.Count | Should -Be 4
        $lines[2] | Should -Match '^  polymer_300K +0\.125 +0\.\d{4}\(\d\d\) +\d\.\d{4}\(\d\d\) .* \d\.\d{3}$'
        $poor | Out-String -Width 60 | Should -Match '! polymer_250K '
    }

    It 'shows a long name whole in a wide window, and loses none of it in a narrow one' {
        $name = 'Ref_Si_1845_210_5_1835_86_5_3'
        $fit = New-PalsSpectrum -Config pals.ini -Name $name | Invoke-PalsFit -Config pals.ini
        foreach ($result in $fit, $fit.Spectrum, ($fit | Get-PalsPoreSize)) {
            $result | Out-String -Width 200 | Should -BeLike "*$name*"
        }
        $fit | Out-String -Width 80 | Should -BeLike '*Chi2/v*Ref_Si_1845_210_5_1835_ *86_5_3*'
    }

    It 'takes no other file for a -LiteralPath, or for a listed file, that is missing' {
        Copy-Item polymer_300K.dat run2.dat
        $listed = [pscustomobject]@{ FullName = "$PWD/run[2].dat" }
        foreach ($command in 'Invoke-PalsFit', 'Find-PalsModel', 'Import-PalsSpectrum', 'Import-PalsConfig') {
            { & $command -LiteralPath 'run[2].dat' } | Should -Throw '*run`[2`].dat*'
            { $listed | & $command } | Should -Throw '*run`[2`].dat*'
        }
        { Measure-PalsChannelWidth -LiteralPath 'run[2].dat' -Delay 1 } | Should -Throw '*run`[2`].dat*'
        (Invoke-PalsFit -LiteralPath run2.dat -Config pals.ini).Name, (Import-PalsSpectrum 'run[2].dat').Name |
            Should -Be run2, run2
        Remove-Item run2.dat
    }

    It 'goes on after bad files, with an error for each' {
        Set-Content empty.txt '' -NoNewline
        (Get-Content polymer_250K.dat -TotalCount 300) | Set-Content short.txt
        $good = 'missing.txt', 'empty.txt', 'short.txt', 'silicon.Spe', 'polymer_300K.dat' |
            Invoke-PalsFit -Components 3 -Window 195, 1000 -ErrorAction SilentlyContinue -ErrorVariable faults
        $good.Name | Should -Be polymer_300K
        $expected = '*missing.txt: there is no such file*', 'empty.txt: the file is empty*',
            'short.txt: the window 195-1000 does not lie within*', 'silicon.Spe: *Pass -ChannelWidth*'
        $faults.Count | Should -Be 4
        0..3 | ForEach-Object { "$($faults[$_])" | Should -BeLike $expected[$_] }
    }

    It 'refuses a bad configuration before any fit' {
        Set-Content bad.ini '[sample]', 'taus = 1'
        { Invoke-PalsFit *.dat -Config bad.ini -ErrorAction SilentlyContinue } |
            Should -Throw "bad.ini, line 2: unknown key 'taus'*" -ErrorId 'BadConfig,*'
    }

    It 'takes a parameter over -Set, -Set over -Model, and -Model over -Config' {
        $model = New-PalsModel -Fwhm 0.26 -Background 30 -Fix Fwhm1, Background
        $set = @{ 'fit.objective' = 'poisson'; 'background.level' = 41 }
        $fit = Invoke-PalsFit polymer_300K.dat -Config pals.ini -Model $model -Objective chi2 -Set $set
        $fit.Objective, $fit.Background, $fit.Fwhm1, $fit.Tau1 | Should -Be chi2, 41, 0.26, 0.125
    }

    It 'carries over what was added to a file, and nothing else of it' {
        $row = Get-Item polymer_300K.dat | Add-Member Temperature 7 -PassThru | Invoke-PalsFit -Config pals.ini |
            ConvertTo-PalsSummary
        $row.Temperature | Should -Be 7
        $row.psobject.Properties.Name[0..2] | Should -Be Name, Temperature, Tau1
    }

    It 'takes a name with brackets as it is typed' {
        Copy-Item polymer_300K.dat "a[1]='x.txt"
        (Invoke-PalsFit "a[1]='x.txt" -Config pals.ini).Tau3 | Should -Be $fits[2].Tau3
    }

    It 'says what it chose when it has no model' {
        $fit = Invoke-PalsFit polymer_300K.dat -InformationVariable said 6>$null
        $fit.Model.Components | Should -Be 3
        "$said" | Should -BeLike '*Chose 3 components*'
        (Invoke-PalsFit polymer_300K.dat -Components 3 -Verbose 4>&1).Message -join ' ' |
            Should -BeLike '*Window*Chose 3 components, 1 Gaussian from*'
    }

    It 'writes run folders where the configuration says, unless told -WhatIf' {
        $null = New-Item -ItemType Directory settings
        (Get-Content pals.ini) + '[output]', 'directory = runs', 'formats = txt' | Set-Content settings/pals.ini
        $null = Invoke-PalsFit polymer_300K.dat -Config settings/pals.ini -WhatIf
        'settings/runs' | Should -Not -Exist
        $null = Invoke-PalsFit polymer_300K.dat -Config settings/pals.ini
        (Get-ChildItem settings/runs/polymer*/*).Name |
            Should -Be correlation.txt, covariance.txt, fit.json, pals_used.ini, report.txt
    }

    It 'keeps lifetimes, intensities and chi-square at 80 columns, and names the spectrum of each warning' {
        $poor = Get-ChildItem *.dat | Invoke-PalsFit -Model (New-PalsModel -Tau 0.3) -Method trf
        $shown = $fits[2] | Out-String -Width 80
        $fits[2].Parameters.Where({ $_.Name -match '^(Tau|Intensity)' }) |
            ForEach-Object { $shown | Should -BeLike "*$("$_" -replace '.*= ')*" }
        $shown | Should -BeLike "*polymer_300K*$($fits[2].ReducedChiSquare.ToString('F3'))*"
        $poor.Warnings.Name | Select-Object -Unique | Should -Be $poor.Name
        $poor.Warnings | Out-String -Width 80 | Should -Match 'polymer_350K +PoorFit'
    }

    It 'hands on the fit when its folder can no longer be written' {
        $fit = 'polymer_300K.dat' | ForEach-Object { Set-Content taken ''; $_ } |
            Invoke-PalsFit -Config pals.ini -Set @{ 'output.directory' = 'taken/runs' } -EA SilentlyContinue -EV faults
        $fit.Tau3 | Should -Be $fits[2].Tau3
        "$faults" | Should -BeLike '*runs: cannot write here*'
    }

    It 'fits the measured polymers and the beam folder' {
        if (-not (Test-Path $Shared/cases)) {
            Set-ItResult -Skipped -Because 'the reference data in ../shared is absent'
        }
        $polymers = Get-ChildItem $Shared/spectra/lt/CPI_*.dat | Invoke-PalsFit -Config $Shared/cases/polymer.ini
        $polymers.Count | Should -Be 3
        $polymers | ForEach-Object { Assert-Near $_.Tau3 2 0.06 }
        $fits = Get-ChildItem $Shared/spectra/beam/*.dat |
            Invoke-PalsFit -Components 2 -ErrorAction SilentlyContinue -ErrorVariable faults 6>$null
        $fits.Count | Should -Be 3
        $faults.Count | Should -Be 1
        "$faults" | Should -BeLike '*Parameter*not a spectrum*'
    }
}
