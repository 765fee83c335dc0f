BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder

    # Stands in for the reader: every page that the docs open is accepted as it is.
    $global:DocsPages = [Collections.ArrayList]::Synchronized([Collections.ArrayList]::new())
    $global:PSDefaultParameterValues['Show-PalsFit:NoBrowser'] = $true
    $global:PSDefaultParameterValues['Show-PalsFit:InformationVariable'] = '+global:DocsPages'
    $reader = [powershell]::Create().AddScript({
        for ($next = 0; $true; Start-Sleep -Milliseconds 50) {
            if ($next -ge $args[0].Count -or "$($args[0][$next++])" -notmatch 'http://\S+') { continue }
            $version = (Invoke-RestMethod "$($Matches[0])view" -NoProxy).version
            Invoke-RestMethod "$($Matches[0])accept" -Method Post -Body $version -NoProxy
        }
    })
    $null = $reader.AddArgument($global:DocsPages).BeginInvoke()
}

AfterAll {
    $reader.Stop()
    'NoBrowser', 'InformationVariable' | ForEach-Object { $global:PSDefaultParameterValues.Remove("Show-PalsFit:$_") }
}

Describe 'Docs' {
    BeforeDiscovery {
        $pages = Get-ChildItem "$PSScriptRoot/../../docs" -Filter *.md
        $cmdlets = (Import-PowerShellDataFile "$PSScriptRoot/../../module/PalsPS.psd1").CmdletsToExport
    }

    # The block that needs ImportExcel is run by Scripts.Tests.ps1, and the README's by Module.Tests.ps1.
    # Pester cannot run inside itself, so its block has the next test.
    It 'run as written on <_.Name>' -ForEach $pages.Where({ $_ | Select-String '^```powershell' -Quiet }) {
        Enter-ExampleFolder
        if ($_.Name -eq 'first-analysis.md') { Remove-Item *.dat }
        $blocks = @(Get-CodeBlock (Get-Content $_ -Raw)) -notmatch 'Export-TrendWorkbook|Invoke-Pester'
        if ($blocks -match 'Start-Job') { Skip-WithoutJobs }
        $shown = foreach ($block in $blocks) { . ([scriptblock]::Create($block)) 4>$null | Out-String -Width 120 }

        # A fit in the manual must not have the mark of a warning.
        $shown -join "`n" | Should -Not -Match '#ERR|NaN|\S +! [ \d.()]+\n'
    }

    It 'end the first analysis with a regression run that passes' {
        Set-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)")
        $blocks = @(Get-CodeBlock (Get-Content "$Repository/docs/first-analysis.md" -Raw)) -notmatch 'Workbook|Show-'
        $pester = Join-Path (Get-Module Pester).ModuleBase Pester.psd1
        $counts = Invoke-Fresh -Arguments $Manifest, $pester, ($blocks -join "`n").TrimEnd() {
            Import-Module $args[0, 1]
            $run = . ([scriptblock]::Create("$($args[2]) -PassThru -Output None")) 4>$null 6>$null |
                Select-Object -Last 1
            $run.PassedCount, $run.FailedCount
        }
        $counts | Should -Be 9, 0
    }

    It 'get from the first folder to the glass transition that was simulated' {
        Set-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)")
        $blocks = @(Get-CodeBlock (Get-Content "$Repository/docs/first-analysis.md" -Raw)) -notmatch 'Workbook|Pester'
        foreach ($block in $blocks) { $null = . ([scriptblock]::Create($block)) 3>$null 6>$null }
        $fits.Count | Should -Be 8
        [math]::Abs($glass.Transition - 300) | Should -BeLessThan (2 * $glass.TransitionTotalError)
        $glass.TransitionTotalError | Should -BeLessThan 5
    }

    It 'show residuals whose fits are marked, each with its own advice' {
        Set-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)")
        . ([scriptblock]::Create(@(Get-CodeBlock (Get-Content "$Repository/docs/marked-fits.md" -Raw))[-1]))
        $marked.Where({ $_.Warnings.Severity -contains 'Serious' }).Count | Should -Be 4
        $advice = $marked.Warnings.Where({ $_.Code -eq 'ResidualStructure' }).Message -join ' '
        'longer component', 'another Gaussian', 'sloping background' | ForEach-Object { $advice | Should -Match $_ }
    }

        It 'give <_> help for every parameter, and examples that run' -ForEach $cmdlets {
        Enter-ExampleFolder
        $help = Get-Help $_ -Full
        $help.Description | Should -Not -BeNullOrEmpty
        $own = (Get-Command $_).Parameters.Keys.Where({ $_ -notin [Management.Automation.PSCmdlet]::CommonParameters })
        $help.parameters.parameter.Where({ $_.description.Text }).name | Sort-Object |
            Should -Be ($own | Sort-Object)
        (Get-Command $_).OutputType | Should -Not -BeNullOrEmpty
        $help.examples.example.code -join "`n" | Should -BeLike "*$_*"
        $help.examples.example | ForEach-Object { $null = & ([scriptblock]::Create($_.code)) | Out-String }
    }

    It 'have the topic <_>' -ForEach 'about_PalsPS_Configuration', 'about_PalsPS_Model', 'about_PalsPS_Results' {
        Get-Help $_ | Should -BeLike 'TOPIC*intensit*'
    }

    It 'link only to files that exist' {
        $pages = Get-ChildItem $Repository/docs -Recurse -Filter *.md
        $broken = foreach ($page in @($pages) + (Get-Item $Repository/README.md)) {
            $links = [regex]::Matches((Get-Content $page -Raw), '\]\((?!https:|\$)([^)#]+)')
            $links.Where({ -not (Test-Path "$($page.Directory)/$($_.Groups[1])") }) | ForEach-Object { "${page}: $_" }
        }
        $broken | Should -BeNullOrEmpty
    }

    It 'link only to headings that exist' {
        $broken = foreach ($page in Get-ChildItem $Repository/docs -Recurse -Filter *.md) {
            foreach ($link in [regex]::Matches((Get-Content $page -Raw), '\]\((?!https:)([^)#]+)#([^)]+)')) {
                $headings = @(Get-Content "$($page.Directory)/$($link.Groups[1])") -match '^#+ '
                $anchors = $headings -replace "^#+ |[^\w -]" -replace ' ', '-'
                if ($link.Groups[2].Value -notin $anchors) { "${page}: $link" }
            }
        }
        $broken | Should -BeNullOrEmpty
    }

    It 'explain every warning that the code can give' {
        $codes = [PalsPS.PalsFit].Assembly.GetType('PalsPS.Common.WarningCodes').GetFields().Name
        $codes | Should -Contain PoorFit
        $manual = Get-Content $Repository/docs/results.md -Raw
        $codes.Where({ -not $manual.Contains("``$_``") }) | Should -BeNullOrEmpty
    }
}
