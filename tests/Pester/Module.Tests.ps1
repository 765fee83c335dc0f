BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
}

Describe 'Module' {
    It 'works after a forced import, and in parallel runspaces' {
        $taus = Invoke-Fresh -Arguments $Manifest {
            $manifest = $args[0]
            Import-Module $manifest
            Import-Module $manifest -Force
            (Invoke-PalsFit polymer_300K.dat -Config pals.ini).Tau3
            1..3 |
                ForEach-Object -Parallel ([scriptblock]::Create('Import-Module $using:manifest
                    $fit = Invoke-PalsFit polymer_300K.dat -Config pals.ini
                    $fit | Export-PalsPlot "$_.png"
                    $fit.Tau3'))
        }
        $taus | Should -Be (@((Invoke-PalsFit polymer_300K.dat -Config pals.ini).Tau3) * 4)
        @((Get-FileHash ?.png).Hash | Group-Object).ForEach('Count') | Should -Be 3
    }

    It 'works beside another version of MathNet, and loads its drawing and Excel libraries only when they are used' {
        $other = "$(Get-PackageFolder MathNet.Numerics OtherMathNetVersion)/lib/netstandard2.0/MathNet.Numerics.dll"
        $loaded = Invoke-Fresh -Arguments $other, $Manifest {
            Add-Type -Path $args[0]
            Import-Module $args[1]
            $null = New-PalsSpectrum -Config pals.ini | Export-PalsSpectrum drawn.txt -PassThru |
                Invoke-PalsFit -Config pals.ini | Out-String
            [MathNet.Numerics.Constants].Assembly.GetName().Version.Major
            [AppDomain]::CurrentDomain.GetAssemblies().GetName() |
                Where-Object Name -Match 'MathNet|Skia|ScottPlot|ClosedXML' |
                ForEach-Object { "$($_.Name) $($_.Version.Major)" }
        }
        $loaded | Should -Be 4, 'MathNet.Numerics 4', 'MathNet.Numerics 5'
    }

    It 'completes <Typed>' -ForEach @(
        @{ Typed = 'Invoke-PalsFit -Method du'; Expected = 'dual-annealing' }
        @{ Typed = 'Import-PalsSpectrum -Format pi'; Expected = 'picoquant' }
        @{ Typed = 'Invoke-PalsJointFit -Shared Bu'; Expected = 'BulkTau' }
        @{ Typed = 'Invoke-PalsFit -Set sample.tau.ma'; Expected = "@{ 'sample.tau.max' = " }
        @{ Typed = "Invoke-PalsFit -Set @{ 'sample.tau.ma"; Expected = "'sample.tau.max'" }
        @{ Typed = "Show-PalsFit -Set @{ 'fit.seed' = 1; window.f"; Expected = "'window.first'" }
    ) {
        (TabExpansion2 $Typed $Typed.Length).CompletionMatches.CompletionText | Should -Be $Expected
    }

    It 'keeps the parameters of the function for the Tab key, and a wrapper that came later' {
        $found = Invoke-Fresh -Arguments $Manifest {
            Import-Module $args[0]
            (Get-Command TabExpansion2).Parameters.ContainsKey('positionOfCursor')
            $function:global:TabExpansion2 = { 'later' }
            Remove-Module PalsPS
            TabExpansion2
        }
        $found | Should -Be $true, 'later'
    }

    It 'installs from its package as the README says, and works away from the checkout' {
        if (-not $IsLinux) {
            Set-ItResult -Skipped -Because "only on Linux can the installation be kept out of the user's own profile"
        }
        & $Repository/build/New-Package.ps1 -Platform $HostPlatform -Destination artifacts 6>$null
        $readme = (Get-CodeBlock (Get-Content $Repository/README.md -Raw)) -join "`n"
        Set-Content use.ps1 @(
            '$ErrorActionPreference = "Stop"'
            "$readme"
            '$null = $fits[0] | Export-PalsReport reports'
            'Set-Content base.txt (Get-Module PalsPS).ModuleBase'
        )
        $null = New-Item -ItemType Directory home/.local/share
        $unset = 'XDG_DATA_HOME', 'XDG_CACHE_HOME', 'XDG_CONFIG_HOME', 'PSModulePath' | ForEach-Object { '-u', $_ }
        $output = env @unset "HOME=$PWD/home" @PwshCommand -File use.ps1
        $LASTEXITCODE | Should -Be 0
        Get-Content base.txt | Should -BeLike "$PWD/home/*"
        $output -join "`n" | Should -BeLike '*polymer_350K*metal.ini*'
        'results.xlsx', 'reports/*/fit.png', 'reports/*/fit.pdf', 'reports/*/fit.html',
            "$(Get-Content base.txt)/THIRD-PARTY-NOTICES.md" | ForEach-Object { $_ | Should -Exist }
    }
}
