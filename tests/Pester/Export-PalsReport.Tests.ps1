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
        (Get-ChildItem all -File | Where-Object Length).Name | Should -Be summary.csv
        (Import-Csv $folder/curve.csv).Count | Should -Be ($fits[0].LastChannel - $fits[0].FirstChannel + 1)
    }

    It 'writes folders side by side, and keeps fits, folders and rows in the order of the input' {
        $files = 1..4 | ForEach-Object { Get-ChildItem polymer*.dat }
        $options = @{ Config = 'pals.ini'; Set = @{ 'output.directory' = 'ordered'; 'output.formats' = 'json, txt' } }
        ($files | Invoke-PalsFit @options -ThrottleLimit 4).Name | Should -Be $files.BaseName
        $rows = Import-Csv ordered/summary.csv
        $rows.Name | Should -Be $files.BaseName
        $rows.RunFolder | Select-Object -Unique | Should -HaveCount $files.Count
        $rows | ForEach-Object { (Import-PalsFit "ordered/$($_.RunFolder)").Name | Should -Be $_.Name }
    }

    It 'keeps a folder of the paper''s benchmark under a megabyte' {
        $generic = "$Repository/configs/paper-generic.ini"
        $folder = New-PalsSpectrum -Config $generic -Seed 1 | Invoke-PalsFit -Config $generic | Export-PalsReport small
        (Get-ChildItem $folder | Measure-Object Length -Sum).Sum | Should -BeLessThan 1e6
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

    It 'keeps rows while the summary is open elsewhere, and adds them at the next write' {
        $null = $fits[0] | Export-PalsReport open -Format json
        $held = [IO.File]::Open("$PWD/open/summary.csv", 'Open', 'ReadWrite', 'None')
        try { $null = $fits[1, 2] | Export-PalsReport open -Format json -WarningVariable said 3>$null }
        finally { $held.Dispose() }
        $said.Count | Should -Be 1
        "$said" | Should -BeLike '*Excel has it open*added at the next write*'
        $null = $fits[3] | Export-PalsReport open -Format json
        (Import-Csv open/summary.csv).Name | Should -Be $fits[0..3].Name
    }

    It 'does not read an unfinished folder back' {
        $folder = $fits[0] | Export-PalsReport unfinished -Format json
        Copy-Item $folder unfinished/.0123.partial -Recurse
        @(Get-ChildItem unfinished -Directory -Force | Import-PalsFit -WarningVariable said 3>$null).Count |
            Should -Be 1
        "$said" | Should -BeLike '*.0123.partial*no result*'
    }

    It 'finds a folder that cannot be written before the first fit' {
        $seen = [Collections.Generic.List[object]]::new()
        $batch = { Get-ChildItem *.dat | Invoke-PalsFit -Config pals.ini @args | ForEach-Object { $seen.Add($_); $_ } }
        { & $batch -Set @{ 'output.directory' = 'pals.ini/fits' } } | Should -Throw '*is a file, and not a folder*'
        { & $batch | Export-PalsReport pals.ini/fits } | Should -Throw '*is a file, and not a folder*'
        { & $batch | Export-PalsSummary pals.ini/fits.csv } | Should -Throw '*is a file, and not a folder*'
        $seen.Count | Should -Be 0
    }

    It 'costs only the pictures, and one error, without <_>' -ForEach 'libSkiaSharp*', 'ScottPlot.dll' {
        $copy = "$PWD/$(New-Guid)"
        Copy-Item (Split-Path $Manifest) $copy -Recurse
        Get-ChildItem $copy -Recurse -Filter $_ | Remove-Item
        $count, $errors = Invoke-Fresh -Arguments $copy {
            Import-Module "$args/PalsPS.psd1"
            $settings = @{ Config = 'pals.ini'; Set = @{ 'output.directory' = "$args/out" } }
            (Get-ChildItem *.dat | Invoke-PalsFit @settings -ErrorVariable errors 2>$null).Count
            [GC]::Collect()
            [GC]::WaitForPendingFinalizers()
            $errors.ForEach('ToString')
        }
        $count, @($errors).Count, (Import-Csv $copy/out/summary.csv).Count | Should -Be 5, 1, 5
        $errors | Should -BeLike '*drawing library cannot be loaded*all their other files*'
        (Get-ChildItem $copy/out/polymer_250K*/*).Extension | Sort-Object -Unique |
            Should -Be .csv, .html, .ini, .json, .txt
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
        $writer = "Import-Module '$Manifest'
            `$null = @(Invoke-PalsFit polymer_300K.dat -Components `$args[0] -Method trf) * 200 |
                Export-PalsReport both -Format txt"
        Set-Content writer.ps1 $writer
        $program, $options = $PwshCommand
        2, 3 | ForEach-Object -Parallel { & $using:program $using:options -File writer.ps1 $_ }
        $rows = Import-Csv both/summary.csv
        $rows.Count | Should -Be 400
        $rows.RunFolder | Sort-Object | Should -Be ((Get-ChildItem both -Directory -Force).Name | Sort-Object)
        ($rows | Group-Object Tau2, Tau3, Statistic).ForEach('Count') | Should -Be 200, 200
    }
}
