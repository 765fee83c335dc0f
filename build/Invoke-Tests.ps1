# Runs xunit and Pester, lists what was skipped, and ends with the sum of both.
. "$PSScriptRoot/Common.ps1"

$results = "$Artifacts/tests"
if (Test-Path $results) { Remove-Item $results -Recurse }
Invoke-Checked dotnet @('build', "$Repository/tests/PalsPS.Tests", '-c', 'Release', '-v', 'quiet', '--nologo')
$env:PALSPS_POWERSHELL = $PwshCommand -join '|'
$logging = '--logger', 'trx;LogFileName=xunit.trx', '--results-directory', $results
dotnet test "$Repository/tests/PalsPS.Tests" -c Release --no-build --nologo @logging
$crashed = $LASTEXITCODE -ne 0
Invoke-Pwsh -File "$PSScriptRoot/Invoke-Pester.ps1" -Result "$results/pester.json"

$tests = @(Get-Content "$results/pester.json" -Raw | ConvertFrom-Json) +
    @(([xml](Get-Content "$results/xunit.trx")).TestRun.Results.UnitTestResult |
        ForEach-Object {
            [pscustomobject]@{
                Name = $_.testName
                Result = $_.outcome -replace 'NotExecuted', 'Skipped'
                Reason = $_.Output.ErrorInfo.Message
            }
        })
$passed, $skipped = $tests.Where({ $_.Result -eq 'Passed' }), $tests.Where({ $_.Result -eq 'Skipped' })
$skipped | ForEach-Object { "Skipped: $($_.Name). $($_.Reason)" }

# A test host that dies leaves its remaining tests out of the report.
$failed = [math]::Max($tests.Count - $passed.Count - $skipped.Count, [int]$crashed)
if ($skipped) { "$($skipped.Count) tests were skipped." }
"$($passed.Count) passed, $failed failed"
exit [int]($failed -gt 0)
