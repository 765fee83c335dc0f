# Ordinary work that could give a wrong number without a word. Each test has the right value, or the message.
BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $truth = New-PalsModel -Tau 0.3, 2 -Intensity 0.7, 0.3 -Fwhm 0.25 -Background 10
    $spectra = New-PalsSpectrum -Model $truth -ChannelWidth 0.01 -Seed 1 -Repeat 2
    Set-Content two.ini "[sample]`ntau = 0.3, 2`n[fit]`nmethod = trf"
    function Get-Fit { $spectra[0] | Invoke-PalsFit -Config two.ini @args }
}

Describe 'What was done to a spectrum' {
    It 'is remembered by a sum' {
        $spectra | ForEach-Object { Set-Content "$($_.Name).txt" $_.Counts }
        $fit = Import-PalsSpectrum simulated*.txt -Rebin 2 | Merge-PalsSpectrum |
            Invoke-PalsFit -ChannelWidth 0.01 -Components 2
        Assert-Near $fit.Tau2 2 0.02
    }

    It 'includes the properties that all runs of a sum have' {
        $runs = New-PalsSpectrum -Model $truth -ChannelWidth 0.01 -Repeat 2 | Add-Member Temperature 77 -PassThru
        $runs | ForEach-Object { $_ | Add-Member Run $_.Name }
        $fit = $runs | Merge-PalsSpectrum | Invoke-PalsFit -Config two.ini
        $fit.Temperature, $fit.Run | Should -Be 77, $null
    }

    It "includes a control file's analysis, through Clixml" {
        Import-PalsSpectrum old.pfc | Export-Clixml old.xml
        "$((Import-Clixml old.xml | Invoke-PalsFit).Config)" | Should -Be "$((Invoke-PalsFit old.pfc).Config)"
    }
}

Describe 'A setting' {
    It 'of zero switches off the source term and the widths' {
        Set-Content more.ini "[sample]`ntau = 0.3, 2`nsigma = 0, 0.5`n[source]`ntau = 0.8`nfraction = 0.2"
        $fit = $spectra[0] | Invoke-PalsFit -Config more.ini -Model (New-PalsModel -SourceFraction 0 -Sigma 0, 0)
        $fit | Compare-PalsFit (Get-Fit) -Tolerance 0.05 | Should -BeNullOrEmpty
    }

    It 'in percent goes over a stored fit' {
        $model = Get-Fit | Export-PalsReport stored -Format json | Import-PalsFit | New-PalsModel -Intensity 70, 30
        $model.Parameters[2].Value, $model.Parameters[2].Max | Should -Be 0.7, 1
    }

    It 'of a fraction moves a given window' {
        $config = (Get-Fit -Window 300, 3000).Config
        $fit = $spectra[0] | Invoke-PalsFit -Config $config -Set @{ 'window.start_fraction' = 0.5 }
        $half = 0.5 * ($spectra[0].Counts | Measure-Object -Maximum).Maximum
        $spectra[0].Counts[$fit.FirstChannel - 2] | Should -BeLessThan $half
        $spectra[0].Counts[$fit.FirstChannel - 1] | Should -BeGreaterThan (0.97 * $half)
        $fit.LastChannel | Should -Be 3000
    }

    It 'that new values inherit is kept, with a warning' {
        $model = New-PalsModel -Tau 0.2, 1 -Fix Tau1 | New-PalsModel -Tau 0.15, 0.4 -WarningVariable said 3>$null
        $model.Parameters[0].Free | Should -BeFalse
        $said | Should -BeLike '*keep settings of the base: Tau1 fixed*'
    }

    It 'without an effect is reported: <Said>' -ForEach @(
        @{ Said = 'refine has no effect'; Work = { Get-Fit -Set @{ 'fit.refine' = $false } } }
        @{ Said = '-Temperature has no effect'; Work = { Get-PalsPoreSize 2 -Temperature 77 } }
        @{ Said = '-Samples has no effect'; Work = { Get-Fit | Measure-PalsUncertainty -Samples 100 } }
        @{ Said = '-MaxComponents has no'; Work = { Find-PalsModel $spectra[0] -Components 2 -MaxComponents 3 } }
        @{ Said = 'rebin has no effect'; Work = { New-PalsSpectrum -Config pals.ini -Set @{ 'spectrum.rebin' = 2 } } }
    ) {
        (& $Work 3>&1).Where({ $_ -is [Management.Automation.WarningRecord] }) | Should -BeLike "*$Said*"
    }
}

Describe 'An attached temperature' {
    It 'is the one that a pore is computed for' {
        $fit = Get-Fit | Add-Member Temperature 77 -PassThru
        $pore = $fit | Get-PalsPoreSize -Geometry Cube -WarningVariable said 3>$null
        $pore.ModelTemperature, $pore.Size |
            Should -Be 77, (Get-PalsPoreSize $fit.Tau2 -Geometry Cube -Temperature 77).Size
        $said | Should -BeLike '*taken in kelvin, here 77 K*'
        ($fit | Get-PalsPoreSize -Geometry Cube -Temperature 200).ModelTemperature | Should -Be 200
    }

    It 'is refused if it cannot be in kelvin' {
        { Get-Fit | Add-Member Temperature -20.5 -PassThru | Get-PalsPoreSize -Geometry Cube } |
            Should -Throw '*no temperature in kelvin*'
    }
}

Describe 'Picoseconds' {
    It 'are refused in <Where>' -ForEach @(
        @{ Where = 'a model'; Work = { New-PalsModel -SourceFraction 0.1 -SourceTau 382 } }
        @{ Where = '-Set'; Work = { Get-Fit -Set @{ 'source.tau' = 382; 'source.fraction' = 0.1 } } }
        @{ Where = 'the channel width'; Work = { Get-Fit -ChannelWidth 10 } }
    ) {
        $Work | Should -Throw '*in ns: write * ps as*'
    }

    It 'are reported in a file that is only read, and in a simulation' {
        Set-Content ps.ini "[source]`ntau = 382`nfraction = 0.1"
        Import-PalsConfig ps.ini 3>&1 | Select-Object -First 1 | Should -BeLike 'ps.ini: SourceTau1 is 382 ns*'
        New-PalsSpectrum -Model $truth -ChannelWidth 10 3>&1 | Select-Object -First 1 | Should -BeLike '*is in ns*'
    }
}

Describe 'Input' {
    It 'with a decimal comma is plotted at its value' {
        '0,5', '1,25' | ForEach-Object { [pscustomobject]@{ Dose = $_; Tau1 = '0,3'; Tau1Error = '0,01' } } |
            Export-PalsPlot dose.html -X Dose -Y Tau1
        $json = [regex]::Match((Get-Content dose.html -Raw), '(?s)id="chart">(.*?)</script>').Groups[1].Value
        $series = ($json | ConvertFrom-Json).panels[0].series[0]
        $series.x + $series.y[0] + $series.errors[0] | Should -Be 0.5, 1.25, 0.3, 0.01
    }

    It 'that is no clear number is not plotted: <_>' -ForEach '1,250', '0x10', '1kb', $true {
        $row = [pscustomobject]@{ Dose = $_; Tau1 = 0.3 }
        { $row | Export-PalsPlot bad.html -X Dose -Y Tau1 } | Should -Throw "*no number named 'Dose'*"
    }

    It 'with a comma is not taken for a larger number by <Where>' -ForEach @(
        @{ Where = '-ChannelWidth'; Work = { Import-PalsSpectrum silicon.Spe -ChannelWidth '0,025' } }
        @{ Where = '-Tau'; Work = { New-PalsModel -Tau '0,3', '2' } }
        @{ Where = '-Bound'; Work = { New-PalsModel -Tau 6 -Bound @{ Tau1 = '0,5', '9' } } }
    ) {
        $Work | Should -Throw '*may be a decimal mark*'
    }

    It 'that is <What> is no row of a summary' -ForEach @(
        @{ What = 'layout'; Rows = { Get-Fit | Format-Table } }
        @{ What = 'file'; Rows = { Get-ChildItem *.dat } }
        @{ What = 'bare value'; Rows = { 'polymer_300K.dat' } }
    ) {
        { & $Rows | Export-PalsSummary wrong.csv } | Should -Throw "*$What*not a result*"
        'wrong.csv' | Should -Not -Exist
    }

    It 'of a drive as the output directory is resolved' {
        $null = New-PSDrive Lab FileSystem (New-Item -ItemType Directory elsewhere)
        Set-Content drive.ini "[sample]`ntau = 0.3, 2`n[output]`ndirectory = Lab:/fits`nformats = txt"
        $null = $spectra[0] | Invoke-PalsFit -Config drive.ini
        'elsewhere/fits/summary.csv' | Should -Exist
        { Get-Fit -Set @{ 'output.directory' = 'Nowhere:/fits' } } | Should -Throw '*Nowhere*Check the path*'
    }

    It 'of ~ as the output directory is the home folder' {
        $provider = Get-PSProvider FileSystem
        $before = $provider.Home
        try {
            $provider.Home = "$(New-Item -ItemType Directory home)"
            $null = Get-Fit -Set @{ 'output.directory' = '~/fits'; 'output.formats' = 'txt' }
        }
        finally { $provider.Home = $before }
        'home/fits/summary.csv' | Should -Exist
        './~' | Should -Not -Exist
    }

    It "of a signed temperature in a name is read by the manual's pattern" {
        $page = Get-Content $Repository/docs/cmdlets/Add-PalsProperty.md -Raw
        $pattern = [regex]::Match($page, "Add-PalsProperty '(.*?)'").Groups[1].Value
        ([pscustomobject]@{ Name = 'PS2_-20.5K' } | Add-PalsProperty $pattern).Temperature | Should -Be -20.5
    }
}

Describe 'A result' {
    It 'cannot be overwritten' {
        $fit = Get-Fit
        { $fit.Tau1 = 5 } | Should -Throw '*cannot be changed*'
        $fit.Tau1 | Should -Be $fit.Parameters[0].Value
    }

    It 'that is degenerate does not agree with the truth in silence' {
        Get-Fit -Set @{ 'fit.constraints' = 'none' } | Compare-PalsFit 3>&1 |
            Should -BeLike '*too large to mean anything*'
    }
}
