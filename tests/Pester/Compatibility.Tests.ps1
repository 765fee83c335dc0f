BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $surface = & $PSScriptRoot/Get-PublicSurface.ps1
    $stored = "$Repository/tests/stored/v1"
}

Describe 'Compatibility' {
    It 'has lost nothing that a script can depend on' {
        Get-Content $PSScriptRoot/public-surface.txt | Where-Object { $_ -cnotin $surface } | Should -BeNullOrEmpty
    }

    It 'lists what is new, so that it is guarded too' {
        $listed = Get-Content $PSScriptRoot/public-surface.txt
        $surface.Where({ $_ -cnotin $listed }) | Should -BeNullOrEmpty
    }

    It 'opens <_>/fit.json whole' -ForEach @(
        'v1/plain', 'v1/joint', 'v2/tied', 'v2/curve', 'v3/series', 'v4/study'
    ) {
        $folder = "$Repository/tests/stored/$_"
        $json = Get-Content $folder/fit.json | ConvertFrom-Json
        $fit = Import-PalsFit $folder
        $_ | Should -BeLike "v$($json.formatVersion)/*"
        foreach ($parameter in $json.parameters) {
            Assert-Near $fit.($parameter.name) $parameter.value 1e-12
            Assert-Near $fit."$($parameter.name)Error" $parameter.error 1e-12
        }
        $fit.Temperature, $fit.Statistic, $fit.Joint.Spectra, $fit.Warnings.Count |
            Should -Be $json.properties.Temperature, $json.statistic, $json.joint.spectra, $json.warnings.Count
        $fit.Spectrum.Counts -join ' ' | Should -Be ($json.spectrum.counts -join ' ')
        $squares = $fit.Curve.Where({ -not $_.Excluded }).ForEach({ $_.Residual * $_.Residual })
        Assert-Near ($squares | Measure-Object -Sum).Sum $json.chiSquare 1e-4
        $fit | Invoke-PalsFit -Config $folder/pals_used.ini | Compare-PalsFit $fit -Tolerance 0.05 |
            Should -BeNullOrEmpty
    }

    It 'gives the total errors and severities that version 3 stored' {
        $json = Get-Content $Repository/tests/stored/v3/series/fit.json | ConvertFrom-Json
        $fit = Import-PalsFit $Repository/tests/stored/v3/series
        $json.parameters | ForEach-Object { Assert-Near $fit."$($_.name)TotalError" $_.totalError 1e-12 }
        $fit.Warnings.Severity | Should -Be $json.warnings.severity
    }

    It 'opens version 1 Clixml as live objects' {
        $fit, $spectrum, $config, $model = Import-Clixml $stored/objects.clixml
        $fit | Compare-PalsFit $stored/plain -Tolerance 0 | Should -BeNullOrEmpty
        $spectrum | Invoke-PalsFit -Config $config -Model $model | Compare-PalsFit $fit -Tolerance 0.05 |
            Should -BeNullOrEmpty
    }

    It 'reads a version 1 truth file' {
        Import-PalsFit $stored/plain | Compare-PalsFit $stored/plain.truth.json -Tolerance 4 | Should -BeNullOrEmpty
    }

    It 'reads a version 1 INI file with every kind of key' {
        $config = Import-PalsConfig $stored/every-key.ini
        $config.Rebin, $config.StopFraction, "$($config.Exclude)", $config.Constraints, $config.SimulationSeed,
            $config.Model.Components, "$($config.Model.BackgroundRange)" |
            Should -Be 2, 0.001, '300-310 400-405', lagrangian, 9, 4, '10-90'
    }

    It 'adds to a version 1 summary.csv without changing its rows' {
        $null = New-Item -ItemType Directory runs
        Copy-Item $stored/summary.csv runs
        $old = Import-Csv runs/summary.csv
        $null = Get-ExampleFit | Export-PalsReport runs -Format json
        $new = Import-Csv runs/summary.csv
        $new.Count | Should -Be ($old.Count + 5)
        $new | Select-Object $old[0].psobject.Properties.Name -First $old.Count | ConvertTo-Csv |
            Should -Be ($old | ConvertTo-Csv)
    }
}
