# Runs the xunit tests that compare errors with the scatter of repeats at their full size, and shows their figures.
. "$PSScriptRoot/Common.ps1"

$env:PALSPS_STUDY = 'full'
$options = '--filter', 'Kind=Study', '--logger', 'console;verbosity=detailed', '--nologo'
Invoke-Checked dotnet (@('test', "$Repository/tests/PalsPS.Tests", '-c', 'Release') + $options)
