BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fits = Get-ExampleFit
    $scripts = "$Repository/scripts"
}

Describe 'Scripts' {
    It 'reproduce the two tables of the paper' {
        $rows = & $scripts/Show-PaperTables.ps1
        $rows.Count | Should -Be 18
        $rows | ForEach-Object {
            Assert-Near $_.Value $_.Truth (4 * $_.Error)
            Assert-Near $_.Error $_.PaperError (0.2 * $_.PaperError)
        }
    }

    It 'guard accepted results, and name a lifetime that has moved by five errors' {
        $page = @(Get-CodeBlock (Get-Content "$Repository/docs/first-analysis.md" -Raw))[-1]
        $pester = Join-Path (Get-Module Pester).ModuleBase Pester.psd1
        New-PalsSpectrum -Config pals.ini -NoNoise | Export-PalsSpectrum exact.dat
        $results = Invoke-Fresh -Arguments $Manifest, $pester, $page {
            Import-Module $args[0, 1]
            $fits = Get-ChildItem *.dat | Invoke-PalsFit -Config pals.ini
            . ([scriptblock]::Create("$($args[2]) -PassThru -Output None")) |
                ForEach-Object { $_.PassedCount, $_.FailedCount }
            New-PalsSpectrum -Config pals.ini -Set @{
                'sample.tau' = 0.125, 0.4, (2 + 5 * $fits[0].Tau3Error)
            } -NoNoise | Export-PalsSpectrum exact.dat -Force
            Remove-Item polymer_350K.dat
            (Invoke-Pester ./Regression.Tests.ps1 -PassThru -Output None).Failed |
                ForEach-Object { "$($_.ErrorRecord)" }
        }
        $results.Count | Should -Be 4
        $results[0, 1] | Should -Be 7, 0
        $results[2] | Should -BeLike '*exact: Tau3 is*errors away*'
        $results[3] | Should -BeLike '*polymer_350K*'
    }

    It 'join shards into one summary, and refuse while one is missing' {
        $null = New-Item -ItemType Directory run
        Copy-Item pals.ini run
        @{ Files = $fits[0..3].Path + "$PWD/gone.dat"; Shards = 3 } | Export-Clixml run/plan.xml
        0, 2 | ForEach-Object { & $scripts/slurm/Invoke-Shard.ps1 "$PWD/run" $_ 2>$null }
        { & $scripts/slurm/Merge-Shard.ps1 "$PWD/run" } | Should -Throw '*shard(s) 1 did not finish*'
        & $scripts/slurm/Invoke-Shard.ps1 "$PWD/run" 1
        & $scripts/slurm/Merge-Shard.ps1 "$PWD/run"
        [double[]](Import-Csv run/summary.csv).Tau3 | Should -Be $fits[0..3].Tau3
        Get-Content run/errors.txt | Should -BeLike '*gone.dat: there is no such file*'
    }

    It 'refuse more shards than Slurm allows, which is <Limit>' -ForEach @{ Limit = 1001 }, @{ Limit = 4 } {
        $null = New-Item -ItemType Directory -Force many
        1..1002 | ForEach-Object { [IO.File]::WriteAllText("$PWD/many/$_.dat", '') }
        function scontrol { if ($Limit -ne 1001) { "MaxArraySize            = $Limit" } }
        function sbatch { throw 'Nothing may be submitted.' }
        { & $scripts/slurm/Submit-PalsArray.ps1 many -Config pals.ini -Output never -Shards 2000 } |
            Should -Throw "-Shards 1002: Slurm allows $Limit array tasks*"
        'never' | Should -Not -Exist
    }

    It 'leave no folder if Slurm refuses the array, and give its id if only the merge is refused' {
        $submit = { & $scripts/slurm/Submit-PalsArray.ps1 . -Config pals.ini -Output refused -Shards 3 }
        function scontrol { 'MaxArraySize = 1001', 'SchedulerParameters = bf_continue,max_array_tasks=2' }
        $submit | Should -Throw '*allows 2 array tasks here (max_array_tasks)*'
        function scontrol { }
        function sbatch { throw 'QOSMaxSubmitJobPerUserLimit' }
        $submit | Should -Throw '*refused the array*MaxSubmitJobs*'
        function sbatch { if ("$args" -like '*--array*') { '17' } else { throw 'refused' } }
        (& $submit 3>$null).ArrayJob | Should -Be 17
    }

    It 'say so if the regression suite finds no spectrum' {
        $null = New-Item -ItemType Directory empty
        { & $scripts/Regression.Tests.ps1 -Folder empty } | Should -Throw '*no file matches*'
    }

    It 'make a workbook with native charts, with ImportExcel imported <_> the module' -ForEach 'before', 'after' {
        if (-not (Get-Module ImportExcel -ListAvailable)) {
            Set-ItResult -Skipped -Because 'the ImportExcel module is not installed'
        }
        $modules = $_ -eq 'before' ? ('ImportExcel', $Manifest) : ($Manifest, 'ImportExcel')
        $page = (Get-CodeBlock (Get-Content "$Repository/docs/first-analysis.md" -Raw)) -like '*Export-TrendWorkbook*'
        Remove-Item *.xlsx
        $rows = Invoke-Fresh -Arguments $modules, $fits, "$page" {
            $modules, $fits, $page = $args
            $modules | Import-Module -WarningAction Ignore
            . ([scriptblock]::Create($page))
            $fits | Export-PalsSummary own.xlsx
            (Import-Excel trends.xlsx).Tau3[4], (Import-Excel own.xlsx).'Tau3 (ns)'[4]
        }
        $rows.Count | Should -Be 2
        $rows | ForEach-Object { Assert-Near $_ $fits[4].Tau3 1e-12 }
        (Read-WorkbookPart trends.xlsx charts/chart2.xml).chartSpace.chart.plotArea.scatterChart.ser.xVal.numRef.f |
            Should -Match 'Results.?!\$?B\$?2:\$?B\$?6'
    }
}
