BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Set-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)")

    function New-Run([string] $Name, [int] $Seed, [hashtable] $Sample, [double] $Fraction = 0.12) {
        $model = New-PalsModel @Sample -Fwhm 0.22 -Background 20 -SourceFraction $Fraction -SourceTau 0.382
        New-PalsSpectrum -Model $model -ChannelWidth 0.0125 -Seed $Seed -Name $Name
    }
    $metal = @{ Tau = 0.11, 0.25; Intensity = 0.6, 0.4 }
    New-Run Si 1 @{ Tau = 0.218 } | Export-PalsSpectrum .
    2..4 | ForEach-Object { New-Run "metal$_" $_ $metal } | Export-PalsSpectrum .
    $tungsten = New-Run W 5 $metal -Fraction 0.2
    $fits = Get-ChildItem *.dat | Invoke-PalsFit -Reference @{ 'Si*' = 0.218 } -InformationVariable said 6>$null
    $null = $fits | Export-PalsReport stored -Format json
    $pester = Join-Path (Get-Module Pester).ModuleBase Pester.psd1
}

Describe 'A series with a reference' {
    It 'corrects for the source, and does not say that it has not' {
        $fits.Name | Should -Be metal2, metal3, metal4, Si
        $fits[0..2] | ForEach-Object { Assert-Near $_.MeanLifetime 0.166 (4 * $_.MeanLifetimeError) }
        Assert-Near $fits[0].SourceFraction 0.12 (4 * $fits[0].SourceFractionError)
        "$said" | Should -BeLike 'Chose 2 components, 1 Gaussian, 1 source component from *Fwhm1.'
    }

    It 'is the same from an INI file, in Find-PalsModel, and under a German culture' {
        Set-Content series.ini '[references]', 'si* = 0.218'
        $again = Get-ChildItem *.dat | Invoke-PalsFit -Config series.ini 6>$null
        $again.MeanLifetime | Should -Be $fits.MeanLifetime
        $found = Invoke-Fresh -Arguments $Manifest {
            Import-Module $args[0]
            [cultureinfo]::CurrentCulture = 'de-DE'
            (Get-ChildItem *.dat | Find-PalsModel -Reference @{ 'Si.dat' = 0.218 } 6>$null).MeanLifetime
        }
        $found | Should -Be $fits.MeanLifetime
    }

    It 'refuses <Wrong> before any fit' -ForEach @(
        @{ Wrong = 'an idle pattern'; Given = @{ Reference = @{ 'Ge*' = 0.23 } }; Message = "-Reference: 'Ge*' match*" }
        @{ Wrong = 'picoseconds'; Given = @{ Reference = @{ Si = 218 } }; Message = '-Reference: *Times are in ns*' }
        @{ Wrong = 'an unknown name'; Given = @{ Shared = 'Lifetime2' }; Message = '-Shared: *no parameter*' }
        @{ Wrong = 'percent'; Given = @{ SourceFraction = 14 }; Message = '-SourceFraction: *such as 0.14*' }
        @{ Wrong = 'no series'; Given = @{ Shared = 'Tau2'; Series = $false }; Message = '*need a series*' }
    ) {
        { Get-ChildItem *.dat | Invoke-PalsFit @Given -ErrorAction Continue } | Should -Throw $Message
    }

    It 'gives a bad spectrum an error of its own' {
        $noise = New-PalsSpectrum -Counts (@(20) * 2048) -ChannelWidth 0.0125 -Name noise
        $result = @(Import-PalsSpectrum *.dat) + $noise |
            Invoke-PalsFit -Reference @{ Si = 0.218 } -ErrorVariable bad -ErrorAction SilentlyContinue 6>$null
        $result.MeanLifetime | Should -Be $fits.MeanLifetime
        "$bad" | Should -BeLike 'noise: no peak*'
    }

    It 'comes back from its directory and from Clixml with its covariance' {
        $fits | Export-Clixml series.clixml
        $expected = $fits[0].CovarianceWith($fits[1], 'MeanLifetime')
        $expected | Should -BeGreaterThan (0.05 * $fits[0].MeanLifetimeError * $fits[1].MeanLifetimeError)
        foreach ($back in (Import-PalsFit stored), (Import-Clixml series.clixml)) {
            $back.Name | Should -Be $fits.Name
            $back[0].CovarianceWith($back[1], 'MeanLifetime') | Should -Be $expected
        }
        $null = New-Item -ItemType Directory empty
        { Import-PalsFit empty } | Should -Throw '*no run folder*'
    }

    It 'gives a member and its errors again from pals_used.ini' {
        $again = Invoke-PalsFit metal2.dat -Config (Get-Item stored/metal2*/pals_used.ini)
        $again | Compare-PalsFit $fits[0] -Tolerance 0.02 | Should -BeNullOrEmpty
        Assert-Near $again.MeanLifetimeError $fits[0].MeanLifetimeError (0.01 * $again.MeanLifetimeError)
    }

    It 'has intervals and an error budget for a member' {
        $interval = $fits[0] | Measure-PalsUncertainty -Method Profile | Where-Object Name -EQ SourceFraction
        Assert-Near (($interval.Upper - $interval.Lower) / 2) $interval.Error (0.05 * $interval.Error)
        ($fits[0, 3] | Measure-PalsSensitivity).Name | Should -Contain SourceFraction
    }
}

Describe 'A series as a calibration' {
    It 'is the same from its fits, its directory and a key' {
        $fit = $tungsten | Invoke-PalsFit -Components 2 -Calibration $fits
        $fit.Model.Calibration | Should -Be 'the series of Si'
        foreach ($given in @{ Calibration = 'stored' }, @{ Set = @{ 'fit.calibration' = 'stored' } }) {
            ($tungsten | Invoke-PalsFit -Components 2 @given).MeanLifetime | Should -Be $fit.MeanLifetime
        }
    }

    It 'gives way to a source fraction from <From>' -ForEach @(
        @{ From = 'the parameter'; Given = @{ Calibration = 'stored'; SourceFraction = 0.2 } }
        @{ From = 'a table'; Given = @{ Calibration = 'stored'; SourceFraction = @{ '*' = 0.1; 'W*' = 0.2 } } }
        @{ From = '-Set'; Given = @{ Calibration = 'stored'; Set = @{ 'source.fraction' = 0.2 } } }
        @{ From = '-Set over a file'; Given = @{ Config = 'calibrated.ini'; Set = @{ 'source.fraction' = 0.2 } } }
    ) {
        Set-Content calibrated.ini '[fit]', 'calibration = stored'
        $fit = $tungsten | Invoke-PalsFit -Components 2 @Given
        $fit.SourceFraction, $fit.SourceFractionError | Should -Be 0.2, 0
        Assert-Near $fit.MeanLifetime 0.166 (4 * $fit.MeanLifetimeError)
    }

    It 'says when it replaces a held fraction, and when a pattern is idle' {
        Set-Content own.ini '[source]', 'fraction = 0.2', 'tau = 0.382'
        $null = $tungsten | Invoke-PalsFit -Config own.ini -Calibration stored -WarningVariable told 3>$null 6>$null
        "$($told[0])" | Should -BeLike 'own.ini, line 2: the calibration replaces*-SourceFraction 0.2.'
        $null = $tungsten |
            Invoke-PalsFit -Config own.ini -SourceFraction @{ Cu = 0.1 } -WarningVariable told 3>$null 6>$null
        "$told" | Should -BeLike "-SourceFraction: 'Cu' matches none*W*"
    }

    It 'is what Slurm advises, since it never splits a series' {
        function sbatch { throw 'Nothing may be submitted.' }
        Set-Content whole.ini '[fit]', 'series = yes'
        { & $Repository/scripts/slurm/Submit-PalsArray.ps1 . -Config whole.ini -Output never } |
            Should -Throw '*cannot be split into shards. Calibrate first*'
        'never' | Should -Not -Exist

        $null = New-Item -ItemType Directory run
        Set-Content sharded.ini '[sample]', 'components = 2', '[fit]', 'calibration = stored'
        Import-PalsConfig sharded.ini | Export-PalsConfig run/pals.ini
        @{ Files = $fits[0..1].Path; Shards = 2 } | Export-Clixml run/plan.xml
        0, 1 | ForEach-Object { & $Repository/scripts/slurm/Invoke-Shard.ps1 "$PWD/run" $_ }
        & $Repository/scripts/slurm/Merge-Shard.ps1 "$PWD/run"
        Import-Csv run/summary.csv | ForEach-Object { Assert-Near $_.MeanLifetime 0.166 (4 * $_.MeanLifetimeError) }
    }
}

Describe 'The regression suite' {
    It 'repeats whatever was accepted, and fails for the spectrum that has changed' {
        $changed = New-Run metal3 3 @{ Tau = 0.11, 0.25; Intensity = 0.55, 0.45 }
        $results = Invoke-Fresh -Arguments $Manifest, $pester, "$Repository/scripts/Regression.Tests.ps1", $changed {
            Import-Module $args[0, 1]
            $suite, $changed = $args[2, 3]
            function Test-Accepted([string] $Folder) {
                $data = @{ Folder = "$PWD"; Accepted = $Folder; Tolerance = 0.01 }
                $container = New-PesterContainer -Path $suite -Data $data
                $run = Invoke-Pester -Container $container -PassThru -Output None
                "$($run.PassedCount) $($run.Failed.ErrorRecord)"
            }
            $files = Get-ChildItem *.dat
            $model = New-PalsModel -Components 2 -SourceFraction 0.12 -SourceTau 0.382
            $null = $files | Invoke-PalsFit -Reference @{ Si = 0.218, 0.001 } -Shared Tau2 6>$null |
                Export-PalsReport a -Format json
            $null = $files | Invoke-PalsJointFit -Model $model -Shared Fwhm1 | Export-PalsReport b -Format json
            $null = $files | Import-PalsSpectrum -Rebin 2 | Invoke-PalsFit -Calibration stored -Components 2 |
                Export-PalsReport c -Format json
            $curve = Import-PalsSpectrum Si.dat
            $null = $files | Find-PalsModel -MaxComponents 1 -Resolution $curve -ResolutionTau 0.218 |
                Export-PalsReport d -Format json
            'stored', 'a', 'b', 'c', 'd' | ForEach-Object { Test-Accepted $_ }
            $changed | Export-PalsSpectrum . -Force
            Test-Accepted c
        }
        $results[0..4] | Should -Be (@('5 ') * 5)
        $results[5] | Should -BeLike '4 *metal3: Intensity1 is*errors away*'
    }
}

Describe 'Measured indium' -Skip:(-not (Test-Path "$PSScriptRoot/../../../shared/spectra/series/indium")) {
    It 'gets advice that leads to trapping rates' {
        $files = Get-ChildItem $Shared/spectra/series/indium
        $plain = $files | Invoke-PalsFit -Series -ChannelWidth 0.00675 6>$null
        $advice = ($plain[0] | Get-PalsTrapping 3>$null).Warnings.Where({ $_.Code -eq 'NotADefect' }).Message
        $advice | Should -BeLike '*-BulkTau and -DefectTau*'
        $rates = $plain | Get-PalsTrapping -BulkTau 0.197 -DefectTau 0.32 3>$null
        $rates.Warnings.Code | Should -Not -Contain NotADefect
        $cold, $hot = 'in-22*', 'in-124*' | ForEach-Object { ($rates | Where-Object Name -Like $_).Kappa1 }
        $hot | Should -BeGreaterThan (2 * $cold)
    }
}
