# A seeded property test over chains of import options, merging, and settings in every layer.
BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $truth = New-PalsModel -Tau 0.3, 2 -Intensity 0.7, 0.3 -Fwhm 0.25 -Background 10
    foreach ($run in 0, 1) {
        $set = @{ 'simulation.channels' = 4095; 'spectrum.zero_channel' = 406 - 6 * $run }
        $counts = (New-PalsSpectrum -Model $truth -ChannelWidth 0.01 -Seed $run -Set $set).Counts
        Set-Content "forwards$run.txt" $counts
        Set-Content "backwards$run.txt" $counts[4094..0]
    }

    # For each key, its value in the file, the model, -Set and a parameter; $null where a layer has no such setting.
    # Then how to read it from a fit.
    $Keys = [ordered]@{
        'fit.objective'   = ('chi2', $null, 'poisson', 'chi2'), { $_.Objective }
        'fit.method'      = ('trf', $null, 'auto', 'trf'), { $_.Config.Method }
        'resolution.fwhm' = (0.24, 0.26, 0.27, $null), {
            $_.Config.Model.Parameters.Where({ $_.Name -eq 'Fwhm1' }).Value
        }
        'sample.tau.max'  = (9, 8, 7, $null), { $_.Parameters[1].Max }
        'source.fraction' = (0.02, 0, 0.01, $null), { [double]$_.SourceFraction }
        'window.last'     = (1000, $null, 990, 980), { $_.LastChannel }
    }

    function Get-Chance([double] $Chance = 0.5) { $random.NextDouble() -lt $Chance }

    # The layers of a chain, and the value that the documented order gives each key.
    function New-Chain {
        $layers = @{}, @{}, @{}, @{}
        $expected = @{}
        foreach ($key in $Keys.Keys) {
            foreach ($layer in 0..3) {
                $value = $Keys[$key][0][$layer]
                if ($null -eq $value -or -not (Get-Chance 0.4)) { continue }
                $layers[$layer][$key] = $value
                $expected[$key] = $value
            }
        }
        $file, $model, $set, $named = $layers
        $file['sample.tau'] = '0.3, 2'
        $file['resolution.gaussians'] = 1
        if (Get-Chance) { $file['sample.intensity'] = '70, 30'; $file['sample.intensity.max'] = 95 }
        if (Get-Chance 0.3) { $file['background.range'] = '5-60' }
        if (Get-Chance 0.3) { $file['priors.Tau1'] = '0.3, 0.01' }
        foreach ($layer in $file, $set) {
            if ($layer.Contains('source.fraction')) { $layer['source.tau'] = 0.4 }
            if (Get-Chance 0.3) { $layer['window.stop_fraction'] = 0.002 }
        }

        # A fraction in -Set takes the file's last channel away; beside a last channel it is idle, and must be reported.
        if ($set['window.stop_fraction'] -and -not $set['window.last'] -and -not $named['window.last']) {
            $expected.Remove('window.last')
        }
        $idle = ($file['window.stop_fraction'] -and $file['window.last']) -or
            ($set['window.stop_fraction'] -and ($set['window.last'] -or $named['window.last']))
        @{ File = $file; Model = $model; Set = $set; Named = $named; Expected = $expected; Idle = [bool]$idle }
    }

    function Get-Argument([hashtable] $Chain) {
        $lines = $Chain.File.Keys | Sort-Object | ForEach-Object {
            $section, $name = $_ -split '\.', 2
            "[$section]`n$name = $($Chain.File[$_])"
        }
        Set-Content chain.ini $lines
        $given = @{}
        if ($Chain.Model['resolution.fwhm']) { $given.Fwhm = $Chain.Model['resolution.fwhm'] }
        if ($Chain.Model['sample.tau.max']) { $given.Bound = @{ 'Tau*' = 0.01, $Chain.Model['sample.tau.max'] } }
        if ($Chain.Model.Contains('source.fraction')) { $given.SourceFraction = 0 }
        if (Get-Chance) { $given.Intensity = 60, 40 }

        $arguments = @{ Config = 'chain.ini'; Model = New-PalsModel @given; Set = $Chain.Set }
        if ($Chain.Named['fit.objective']) { $arguments.Objective = $Chain.Named['fit.objective'] }
        if ($Chain.Named['fit.method']) { $arguments.Method = $Chain.Named['fit.method'] }
        if ($Chain.Named['window.last']) { $arguments.Window = 90, $Chain.Named['window.last'] }
        $arguments
    }
}

Describe 'Chains of options and settings' {
    It 'give one fit by every way, with each setting in effect, overridden or reported (seed <_>)' -ForEach (1..40) {
        $random = [Random]::new($_)
        $chain = New-Chain

        # Each option that the files need is given on import, in the settings, or in both.
        $backwards = Get-Chance
        $needed = @{ ChannelWidth = 0.01; Rebin = $random.Next(2, 5); Reverse = $backwards }
        $import = @{}
        foreach ($option in 'ChannelWidth', 'Rebin', 'Reverse') {
            $key = 'spectrum.' + ($option -creplace '(?<=.)W', '_w').ToLower()
            $where = $random.Next(4)
            if ($where -lt 2) { $import[$option] = $needed[$option] }
            if ($where -in 1, 2) { $chain.File[$key] = $needed[$option] }
            if ($where -eq 3) { $chain.Set[$key] = $needed[$option] }
        }
        $files = Get-ChildItem ($backwards ? 'backwards*' : 'forwards*')
        $spectra = $files | Import-PalsSpectrum @import 3>$null
        $merge = (Get-Chance) -and (-not $backwards -or $import.Reverse)
        $spectrum = $merge ? ($spectra | Merge-PalsSpectrum -Align) : $spectra[0]

        $arguments = Get-Argument $chain
        $fit = $spectrum | Invoke-PalsFit @arguments -WarningVariable said 3>$null
        foreach ($key in $chain.Expected.Keys) {
            $fit | ForEach-Object $Keys[$key][1] | Should -Be $chain.Expected[$key] -Because $key
        }
        [bool]($said -like '*stop_fraction has no effect*') | Should -Be $chain.Idle
        $fit.Spectrum.ChannelWidth | Should -Be ($needed.Rebin / 100)
        $fit.Parameters[2].Max | Should -BeIn 0.95, 1
        Assert-Near $fit.Tau2 2 0.1

        $folder = $fit | Export-PalsReport runs -Format json
        $spectrum, $fit, $arguments.Model | Export-Clixml chain.xml -Force
        $thawed, $thawedFit, $arguments.Model = Import-Clixml chain.xml
        $stored = Import-PalsFit $folder
        $again = @(
            $stored, $thawedFit
            ($merge ? $spectrum : $files[0]) | Invoke-PalsFit -Config $folder/pals_used.ini
            $stored | Invoke-PalsFit -Config $stored.Config
            $thawed | Invoke-PalsFit @arguments 3>$null
        )
        $again.Count | Should -Be 5
        foreach ($other in $again) {
            Assert-Near $other.Statistic $fit.Statistic 1e-6
            Assert-Near $other.Tau2Error $fit.Tau2Error 1e-8
            $other.DegreesOfFreedom | Should -Be $fit.DegreesOfFreedom
            $other | Compare-PalsFit $fit -Tolerance 0.001 | Should -BeNullOrEmpty
        }
    }
}
