# Makes Get-Help's files from the pages under docs/.
# The syntax comes from the cmdlets, and a parameter without text stops the build.
. "$PSScriptRoot/Common.ps1"
. "$PSScriptRoot/Markdown.ps1"
$ErrorActionPreference = 'Stop'
Import-Module $Manifest

$folder = New-Item -ItemType Directory -Force "$(Split-Path $Manifest)/en-US"
$shared = Get-Section (Get-Content "$Repository/docs/cmdlets/shared-parameters.md" -Raw) 2
$common = @([Management.Automation.PSCmdlet]::CommonParameters)

function Format-Para([string[]] $Paragraph) {
    -join ($Paragraph | ForEach-Object { "<maml:para>$([Security.SecurityElement]::Escape($_))</maml:para>" })
}

# A page's own table wins over the shared tables that it links to.
function Get-ParameterText([string] $Section) {
    $texts = @{}
    $linked = $shared.Keys | Where-Object { $Section -like "*shared-parameters.md#$($_ -replace ' ', '-'))*" }
    foreach ($table in @($linked | ForEach-Object { $shared[$_] }) + $Section) {
        foreach ($row in Get-TableRow $table) {
            foreach ($name in [regex]::Matches($row[0], '`-(\w+)`')) {
                $texts[$name.Groups[1].Value] = ConvertTo-PlainText $row[1]
            }
        }
    }
    $texts
}

function Format-Parameter([Management.Automation.CommandParameterInfo] $Parameter, [string] $Text) {
    $type = ([Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType).Name
    $choices = $Parameter.Attributes.ValidValues | Where-Object { $_ } | ForEach-Object {
        "<command:parameterValue required='false' variableLength='false'>$_</command:parameterValue>"
    }
    $wildcards = [bool]$Parameter.Attributes.Where({ $_ -is [SupportsWildcards] })
    "<command:parameter required='$("$($Parameter.IsMandatory)".ToLower())'
        globbing='$("$wildcards".ToLower())' aliases='$($Parameter.Aliases -join ', ')'
        pipelineInput='$($Parameter.ValueFromPipeline ? 'True (ByValue)' : 'False')'
        position='$($Parameter.Position -ge 0 ? $Parameter.Position : 'named')'>
        <maml:name>$($Parameter.Name)</maml:name><maml:description>$(Format-Para $Text)</maml:description>
        $(if ($choices) { "<command:parameterValueGroup>$choices</command:parameterValueGroup>" })
        $(if ($type -ne 'SwitchParameter') { "<command:parameterValue required='true'>$type</command:parameterValue>" })
        <dev:type><maml:name>$type</maml:name></dev:type></command:parameter>"
}

function Format-Command([Management.Automation.CmdletInfo] $Command) {
    $page = Get-Content "$Repository/docs/cmdlets/$Command.md" -Raw
    $synopsis, $description = Get-Paragraph (($page -split '(?m)^## ')[0] -replace '^# .*')
    $sections = Get-Section $page 2
    $texts, $all = (Get-ParameterText $sections.Parameters), [ordered]@{}
    $syntax = foreach ($set in $Command.ParameterSets) {
        $own = $set.Parameters | Where-Object Name -NotIn $common | Sort-Object -Stable { $_.Position -lt 0 }
        $parameters = foreach ($parameter in $own) {
            $text = $texts[$parameter.Name]
            if ($null -eq $text) { throw "docs/cmdlets/$Command.md does not describe -$($parameter.Name)." }
            $all[$parameter.Name] = Format-Parameter $parameter $text
            $all[$parameter.Name]
        }
        "<command:syntaxItem><maml:name>$Command</maml:name>$parameters</command:syntaxItem>"
    }
    $examples = foreach ($example in (Get-Section $sections.Examples 3).GetEnumerator()) {
        "<command:example><maml:title>$([Security.SecurityElement]::Escape("--- $($example.Key) ---"))</maml:title>
            <dev:code>$([Security.SecurityElement]::Escape((Get-CodeBlock $example.Value)))</dev:code>
            <dev:remarks>$(Format-Para (Get-Paragraph ($example.Value -replace '(?s)```.*```')))</dev:remarks>
            </command:example>"
    }
    "<command:command><command:details><command:name>$Command</command:name>
        <command:verb>$($Command.Verb)</command:verb><command:noun>$($Command.Noun)</command:noun>
        <maml:description>$(Format-Para $synopsis)</maml:description></command:details>
        <maml:description>$(Format-Para $description)</maml:description>
        <command:syntax>$syntax</command:syntax><command:parameters>$($all.Values)</command:parameters>
        <command:returnValues><command:returnValue>
        <dev:type><maml:name>$($Command.OutputType.Name)</maml:name></dev:type>
        </command:returnValue></command:returnValues>
        <command:examples>$examples</command:examples></command:command>"
}

$schemas = 'http://schemas.microsoft.com/maml'
$commands = Get-Command -Module PalsPS | ForEach-Object { Format-Command $_ }
$help = [xml]"<helpItems schema='maml' xmlns='http://msh' xmlns:maml='$schemas/2004/10'
    xmlns:command='$schemas/dev/command/2004/10' xmlns:dev='$schemas/dev/2004/10'>$commands</helpItems>"
$help.Save("$folder/PalsPS.dll-Help.xml")

$topics = @{
    about_PalsPS_Configuration = 'configuration'
    about_PalsPS_Model         = 'method'
    about_PalsPS_Results       = 'results'
}
foreach ($topic in $topics.Keys) {
    $page = (Get-Content "$Repository/docs/$($topics[$topic]).md" -Raw) -replace '^# .*', '## Short description'
    $lines = foreach ($part in $page -split '(?ms)(^```.*?^```$)') {
        if ($part.StartsWith('```')) { ($part -split "`n" -notmatch '^```' -replace '^', '        ') + ''; continue }
        foreach ($paragraph in Get-Paragraph $part) {
            if ($paragraph -match '^#+ (.*)') { $Matches[1].ToUpperInvariant() }
            else { ($paragraph -replace '(.{1,74})(?:\s+|$)', "    `$1`n") }
        }
    }
    Set-Content "$folder/$topic.help.txt" ('TOPIC', "    $topic", '' + $lines)
}
