BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fits = Get-ExampleFit
}

Describe 'Export-PalsReport' {
    It 'writes every file, and one script for the directory' {
        $folder = $fits[0] | Export-PalsReport all
        $folder.Name | Should -Match '^polymer_250K_\d{8}_\d{6}$'
        (Get-ChildItem $folder | Where-Object Length).Name |
            Should -Be (-split 'correlation.json correlation.png correlation.txt covariance.json covariance.png
            covariance.txt curve.csv fit.html fit.json fit.pdf fit.png pals_used.ini report.txt')
        (Get-ChildItem all -File | Where-Object Length).Name | Should -Be plotly.min.js, summary.csv
        (Import-Csv $folder/curve.csv).Count | Should -Be ($fits[0].LastChannel - $fits[0].FirstChannel + 1)
    }

    It 'writes settings that give the same numbers, after <Name>' -ForEach @(
        @{ Name = 'estimated start values'; Arguments = @{ Components = 3 } }
        @{ Name = 'rebinning'; Arguments = @{ Config = 'pals.ini'; Rebin = 2; Objective = 'chi2' } }
    ) {
        $fit = Invoke-PalsFit polymer_300K.dat @Arguments
        $again = Invoke-PalsFit polymer_300K.dat -Config "$($fit | Export-PalsReport used -Format txt)/pals_used.ini"
        $again | Compare-PalsFit $fit -Tolerance 1e-6 | Should -BeNullOrEmpty
    }

    It 'widens the summary without moving a column' {
        $null = $fits[0] | Invoke-PalsFit -Model (New-PalsModel -Tau 0.3, 2) -Method trf |
            Export-PalsReport wide -Format json
        $narrow = Import-Csv wide/summary.csv
        $null = $fits[1] | Export-PalsReport wide -Format json
        $rows = Import-Csv wide/summary.csv
        Get-Content wide/summary.csv -TotalCount 1 |
            Should -BeLike "$($narrow.psobject.Properties.Name -join ','),*Tau3*"
        $rows[0].Tau2, $rows[0].Tau3, [double]$rows[1].Tau3 | Should -Be $narrow.Tau2, '', $fits[1].Tau3
    }

    It 'keeps the run folder when the summary is open elsewhere' {
        $null = $fits[0] | Export-PalsReport open -Format json
        $held = [IO.File]::Open("$PWD/open/summary.csv", 'Open', 'ReadWrite', 'None')
        try {
            { $fits[1] | Export-PalsReport open -Format json } |
                Should -Throw '*such as Excel*only its row in the summary is missing*'
        }
        finally { $held.Dispose() }
        (Get-ChildItem open -Directory | Import-PalsFit).Count | Should -Be 2
    }

    It 'writes the same files in a German culture' {
        $english = $fits[0] | Export-PalsReport english -Format txt, csv, json, html
        $culture = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = 'de-DE'
            $german = $fits[0] | Export-PalsReport german -Format txt, csv, json, html
        }
        finally { [cultureinfo]::CurrentCulture = $culture }
        (Get-FileHash $german/*).Hash | Should -Be (Get-FileHash $english/*).Hash
    }

    It 'writes nothing under -WhatIf' {
        $fits | Export-PalsReport never -WhatIf
        'never' | Should -Not -Exist
    }

    It 'leaves 400 folders and 400 whole rows when two processes write 200 reports each' {
        2, 3 | ForEach-Object {
            Start-Job -WorkingDirectory $PWD -ArgumentList $Manifest, $_ {
                Import-Module $args[0]
                $null = @(Invoke-PalsFit polymer_300K.dat -Components $args[1] -Method trf) * 200 |
                    Export-PalsReport both -Format txt
            }
        } | Receive-Job -Wait -AutoRemoveJob
        $rows = Import-Csv both/summary.csv
        $rows.Count | Should -Be 400
        $rows.RunFolder | Sort-Object | Should -Be ((Get-ChildItem both -Directory -Force).Name | Sort-Object)
        ($rows | Group-Object Tau2, Tau3, Statistic).ForEach('Count') | Should -Be 200, 200
    }
}
