# Serves the PowerShell calls of one run. host.ts starts it, and wire.ts describes the values that the two exchange.
# It must stay valid for Windows PowerShell 5.1, and in ASCII: it arrives on stdin, in the console's code page.
using namespace System.Collections
using namespace System.Management.Automation
using namespace System.Management.Automation.Language

function Read-Value {
    switch ($reader.ReadByte()) {
        1 { $reader.ReadBoolean() }
        2 { $reader.ReadInt32() }
        3 { $reader.ReadInt64() }
        4 { $reader.ReadDouble() }
        5 { $reader.ReadString() }
        6 { $list = [ArrayList]::new(); while ($reader.ReadBoolean()) { $null = $list.Add((Read-Value)) }; , $list.ToArray() }
        7 { $map = [ordered]@{}; while ($reader.ReadBoolean()) { $key = $reader.ReadString(); $map[$key] = Read-Value }; $map }
        default { $null }
    }
}

function Write-Value($value, $depth) {
    # An enum that was never assigned is 0, even if it has no such member.
    if ($null -eq $value -or ($value -is [enum] -and "$value" -eq '0')) { $writer.Write([byte]0) }
    elseif ($value -is [string] -or $value -is [enum]) { $writer.Write([byte]5); $writer.Write([string]$value) }
    elseif ($value -is [bool] -or $value -is [switch]) { $writer.Write([byte]1); $writer.Write([bool]$value) }
    elseif ($value -is [double] -or $value -is [single] -or $value -is [decimal]) { $writer.Write([byte]4); $writer.Write([double]$value) }
    elseif ($value -is [ValueType] -and $value.GetType().IsPrimitive -and $value -isnot [char]) { $writer.Write([byte]3); $writer.Write("$value") }
    elseif ($value -is [securestring]) { $writer.Write([byte]8) }
    elseif ($value -is [datetime] -or $value -is [DateTimeOffset]) { Write-Value $value.ToString('yyyy-MM-ddTHH:mm:ss.FFFFFFFK', [cultureinfo]::InvariantCulture) }
    elseif ($depth -le 0 -or $value -is [char] -or $value -is [guid] -or $value -is [timespan] -or $value -is [version] -or $value -is [uri]) { Write-Value "$value" }
    elseif ($value -is [IDictionary]) {
        $writer.Write([byte]7)
        foreach ($entry in $value.GetEnumerator()) { $writer.Write($true); $writer.Write([string]$entry.Key); Write-Value $entry.Value ($depth - 1) }
        $writer.Write($false)
    } elseif ($value -is [IEnumerable]) {
        $writer.Write([byte]6)
        foreach ($item in $value.GetEnumerator()) { $writer.Write($true); Write-Value $item ($depth - 1) }
        $writer.Write($false)
    } else {
        $map = [ordered]@{}
        $isCim = $value.PSObject.TypeNames -contains 'Microsoft.Management.Infrastructure.CimInstance'
        foreach ($property in $(if ($isCim) { $value.CimInstanceProperties } else { $value.PSObject.Properties })) { $map[$property.Name] = $property.Value }
        # An object of .NET, such as a file, leads on to others without end.
        $isData = $isCim -or $value -is [PSCustomObject] -or $value.GetType().Assembly.IsDynamic
        Write-Value $map $(if ($isData) { $depth } else { $depth - 5 })
    }
}

function Send-Reply($reply) {
    $buffer = [IO.MemoryStream]::new()
    $writer = [IO.BinaryWriter]::new($buffer, [Text.UTF8Encoding]::new($false))
    Write-Value $reply 14
    $pipe.Write([BitConverter]::GetBytes([int]$buffer.Length), 0, 4)
    $buffer.WriteTo($pipe)
    $pipe.Flush()
}

# SafeGetValue also accepts a script block, and takes $PSScriptRoot for empty text.
function Get-Constant($ast) {
    if ($ast.Find({ $args[0] -is [ScriptBlockExpressionAst] -or $args[0] -is [ExpandableStringExpressionAst] }, $false)) { return $null }
    try { , $ast.SafeGetValue() } catch { $null }
}

function Get-Attributes($ast) {
    $attributes = @{}
    foreach ($attribute in $ast.Attributes) {
        $named = @{}
        foreach ($argument in $attribute.NamedArguments) { $named[$argument.ArgumentName] = $argument.ExpressionOmitted -or (Get-Constant $argument.Argument) }
        $attributes[$attribute.TypeName.Name] = @{ named = $named; positional = @(foreach ($argument in $attribute.PositionalArguments) { Get-Constant $argument }) }
    }
    $attributes
}

# The functions that read a module only parse its text. None of it runs.
function Read-Source($text, $read) {
    $errors = $null
    $content = & $read ([Parser]::ParseInput($text, [ref]$null, [ref]$errors))
    @{ content = $content; errors = @(foreach ($each in $errors) { @{ id = $each.ErrorId; line = $each.Extent.StartLineNumber; message = $each.Message } }) }
}

function Read-Types($ast) {
    $types = foreach ($type in $ast.FindAll({ $args[0] -is [TypeDefinitionAst] }, $false)) {
        $members = foreach ($member in $type.Members) {
            $facts = @{ name = $member.Name; line = $member.Extent.StartLineNumber; isStatic = $member.IsStatic }
            if ($member -is [FunctionMemberAst]) { $facts.parameters = $member.Parameters.Count }
            else {
                $facts.type = $member.PropertyType.TypeName.FullName
                $facts.attributes = Get-Attributes $member
                if ($member.InitialValue) { $facts.initialText = $member.InitialValue.Extent.Text; $facts.initial = Get-Constant $member.InitialValue }
            }
            $facts
        }
        $bases = @(foreach ($base in $type.BaseTypes) { $base.TypeName.FullName })
        @{ name = $type.Name; line = $type.Extent.StartLineNumber; isEnum = $type.IsEnum; bases = $bases; attributes = Get-Attributes $type; members = @($members) }
    }
    , @($types)
}

function Read-Manifest($ast) {
    $table = $ast.Find({ $args[0] -is [HashtableAst] }, $false)
    if (-not $table) { return }
    $manifest = @{}
    foreach ($pair in $table.KeyValuePairs) {
        $value = Get-Constant $pair.Item2
        # An expression, such as a choice by edition, stands for each module file that it names.
        if ($null -eq $value) { $value = @(foreach ($node in $pair.Item2.FindAll({ $args[0].Value -match '\.ps[dm]1$' }, $false)) { $node.Value -replace '^\$PSScriptRoot', '.' }) }
        $manifest[[string]$pair.Item1.Value] = $value
    }
    $manifest
}

# The functions from here to Invoke-DscCall run in a runspace of their own, with the module.
function ConvertTo-DscArgument($value, [type]$type) {
    $underlying = [Nullable]::GetUnderlyingType($type)
    if ($underlying) { $type = $underlying }
    if ($null -eq $value) { return $null }
    if ($type -eq [securestring]) { return [Net.NetworkCredential]::new('', [string]$value).SecurePassword }
    if ($type -eq [pscredential]) { return [pscredential]::new($value['UserName'], (ConvertTo-DscArgument $value['Password'] ([securestring]))) }
    if ($value -is [array]) {
        $itemType = if ($type.IsArray) { $type.GetElementType() } elseif ($type.IsGenericType) { $type.GetGenericArguments()[0] } elseif ($type -eq [psobject]) { $type } else { [object] }
        $items = [Collections.ArrayList]::new()
        foreach ($item in $value) { $null = $items.Add((ConvertTo-DscArgument $item $itemType)) }
        return , $items.ToArray()
    }
    if ($value -isnot [Collections.IDictionary]) { return $value }
    if ($type.Assembly.IsDynamic) {
        $object = [Activator]::CreateInstance($type)
        foreach ($entry in $value.GetEnumerator()) {
            $property = $type.GetProperty($entry.Key, [Reflection.BindingFlags]'Public, Instance, IgnoreCase')
            if (-not $property) { throw "The class $($type.Name) has no property '$($entry.Key)'." }
            # Null means not given. Assigned, it would become empty text, 0 or false.
            if ($null -ne $entry.Value) { $object.($entry.Key) = ConvertTo-DscArgument $entry.Value $property.PropertyType }
        }
        return $object
    }
    $isObject = $type -eq [psobject]
    $table = if ($isObject -or $type -eq [Collections.Specialized.OrderedDictionary]) { [ordered]@{} } else { @{} }
    foreach ($entry in $value.GetEnumerator()) { $table[$entry.Key] = ConvertTo-DscArgument $entry.Value $(if ($isObject) { $type } else { [object] }) }
    # Only a script resource has embedded instances. Elsewhere this key is the user's data.
    $cimClass = if ($request.module -and -not $request.class) { $table['@class'] }
    if ($cimClass) { $table.Remove('@class'); return New-CimInstance -ClientOnly -ClassName $cimClass -Namespace root/Microsoft/Windows/DesiredStateConfiguration -Property $table }
    if ($isObject) { [pscustomobject]$table } else { $table }
}

function Invoke-DscClass($module, $request, $method) {
    $owner = @($module) + @($module.NestedModules) + @(Get-Module -All) | Where-Object { $_.Path -eq $request.file } | Select-Object -First 1
    $type = & $(if ($owner) { $owner } else { $module }) { $args[0] -as [type] } $request.class
    if (-not $type) { throw "The module does not define the class $($request.class)." }
    $instance = ConvertTo-DscArgument $request.properties $type
    $results = switch ($method) {
        Test { return $instance.Test() }
        Set { return $instance.Set() }
        Get { $instance.Get() }
        Export { if ($request.properties.psbase.Count) { $type::Export($instance) } else { $type::Export() } }
    }
    $names = foreach ($property in $type.GetProperties()) { if ($property.IsDefined([Management.Automation.DscPropertyAttribute], $true)) { $property.Name } }
    foreach ($result in $results) { $state = [ordered]@{}; foreach ($name in $names) { $state[$name] = $result.$name }; $state }
}

function Invoke-DscFunction($module, $request, $method) {
    $command = & $module { $ExecutionContext.InvokeCommand.GetCommand($args[0], 'Function') } "$method-TargetResource"
    if (-not $command) { throw "The resource has no function $method-TargetResource." }
    $arguments = @{}
    foreach ($entry in $request.properties.GetEnumerator()) {
        $parameter = $command.Parameters[$entry.Key]
        if ($parameter) { $arguments[$entry.Key] = ConvertTo-DscArgument $entry.Value $parameter.ParameterType }
    }
    & $command @arguments
}

function Invoke-DscScript($request) {
    $block = [scriptblock]::Create($request.script)
    $parameters = @($block.Ast.ParamBlock.Parameters | Where-Object { $_ })
    if ($parameters.Count -gt 1) { throw 'A script can have only one parameter, which gets the input.' }
    $hasInput = $null -ne $request.input
    if ($parameters -and -not $hasInput) { throw "The script has the parameter '$($parameters[0].Name.VariablePath.UserPath)', but the instance has no input." }
    if ($hasInput -and -not $parameters) { throw 'The instance has an input, but the script has no parameter for it.' }
    # At the top of an empty module, the script's variables are those of `$script:`, and it sees none of ours.
    $scope = [psmoduleinfo]::new($true)
    $reply.hasScriptStarted = $true
    if ($hasInput) { . $scope $block (ConvertTo-DscArgument $request.input ([psobject])) } else { . $scope $block }
}

function Copy-DscValue($value, $depth) {
    $isTable = $value -is [hashtable]
    if ($depth -eq 0 -or -not ($isTable -or $value -is [array] -or $value -is [Collections.ArrayList])) { return , $value }
    $copy = $value.Clone()
    foreach ($key in $(if ($isTable) { $value.psbase.Keys } elseif ($value.Count) { 0..($value.Count - 1) })) {
        if ($value[$key] -is [Collections.ICollection]) { $copy[$key] = Copy-DscValue $value[$key] ($depth - 1) }
    }
    , $copy
}

# Puts the global variables and those of each module back as they were just after the import.
function Reset-DscVariables($session) {
    foreach ($owner in @('Global') + @($session.module) + @($session.module.NestedModules | & { process { if ($_.SessionState) { $_ } } })) {
        $variables = if ($owner -is [string]) { Get-Variable -Scope Global } else { & $owner { Get-Variable -Scope Script } }
        $saved = $session.variables[$owner]
        $isFirst = $null -eq $saved
        if ($isFirst) { $saved = $session.variables[$owner] = @{} }
        foreach ($variable in $variables) {
            # The options 1 and 2 are ReadOnly and Constant.
            if ($variable.Options -band 3) { continue }
            $name = $variable.Name
            if ($isFirst) { $saved[$name] = $variable.Value }
            $value = $saved[$name]
            if (-not $saved.ContainsKey($name)) {
                if ($owner -is [string]) { $ExecutionContext.SessionState.PSVariable.Remove("global:$name") } else { $owner.SessionState.PSVariable.Remove("script:$name") }
            } elseif ($value -is [Collections.ICollection]) { $variable.Value = Copy-DscValue $value 5 }
            elseif (-not [object]::Equals($variable.Value, $value)) { $variable.Value = $value }
        }
    }
}

function Invoke-DscMethods($session, $request, $reply) {
    if ($request.module -and -not $session.module) {
        $imported = Import-Module $request.module -PassThru -DisableNameChecking -ErrorAction Stop
        $session.module = @($imported)[-1]
    }
    if ($session.module) { Reset-DscVariables $session }
    $null = $ExecutionContext.SessionState.Path.SetLocation([WildcardPattern]::Escape($request.folder))
    foreach ($entry in $request.preferences.GetEnumerator()) { $ExecutionContext.SessionState.PSVariable.Set("global:$($entry.Key)", $entry.Value) }
    foreach ($method in $request.methods) {
        $output = $reply.outputs[$method] = [Collections.ArrayList]::new()
        & {
            if (-not $session.module) { Invoke-DscScript $request }
            elseif ($request.class) { Invoke-DscClass $session.module $request $method }
            else { Invoke-DscFunction $session.module $request $method }
        } | & { process { $null = $output.Add($_) } }
    }
    $reply.needsRestart = $ExecutionContext.SessionState.PSVariable.GetValue('global:DSCMachineStatus') -eq 1
}

function Invoke-DscCall($session, $request, $reply) {
    $global:ErrorActionPreference = 'Stop'
    # No `catch` sees an `exit`, but a task keeps it, with its code.
    $task = [Threading.Tasks.Task]::new([Action] {
        try { Invoke-DscMethods $session $request $reply } catch { $reply.error = @{ message = "$_"; stack = $_.ScriptStackTrace } }
    })
    $task.RunSynchronously()
    $fault = $task.Exception.InnerException
    if ($fault -is [Management.Automation.ExitException]) { $reply.exitCode = $fault.Argument }
    elseif ($fault) { $reply.error = @{ message = "It ended early, with a $($fault.GetType().Name)." } }
}

function Send-Records($shell) {
    foreach ($stream in 'Verbose', 'Debug', 'Information', 'Progress', 'Warning', 'Error') {
        if ($shell.Streams.$stream.Count -eq 0) { continue }
        foreach ($record in $shell.Streams.$stream.ReadAll()) {
            $text = if ($stream -eq 'Progress') { "$($record.Activity): $($record.StatusDescription)" } else { "$record" }
            $isText = $record.Tags -contains 'PSHOST' -or $record.FullyQualifiedErrorId -like 'NativeCommandError*'
            Send-Reply @{ stream = $(if ($isText) { 'Host' } else { $stream }); text = $text }
        }
    }
}

function Set-Environment($variables) {
    foreach ($entry in $variables.GetEnumerator()) {
        $value = if ($null -eq $entry.Value) { [NullString]::Value } else { $entry.Value }
        if ([Environment]::GetEnvironmentVariable($entry.Key) -cne $entry.Value) { [Environment]::SetEnvironmentVariable($entry.Key, $value) }
    }
}

function Add-Folders($name, $folders) {
    $separator = [IO.Path]::PathSeparator
    $known = "$([Environment]::GetEnvironmentVariable($name))".Split($separator)
    foreach ($folder in "$folders".Split($separator)) { if ($folder -and $known -notcontains $folder) { $known += $folder } }
    [Environment]::SetEnvironmentVariable($name, $known -join $separator)
}

# Only a write shows that the engine was killed. Stopping the call first also ends the program that it waits for.
function Wait-Call($shell, $running) {
    try {
        while (-not $running.AsyncWaitHandle.WaitOne(100)) { Send-Records $shell; Send-Reply @{} }
        Send-Records $shell
    } catch [IO.IOException] {
        $null = $shell.BeginStop($null, $null).AsyncWaitHandle.WaitOne(2000)
        [Environment]::Exit(1)
    }
}

function Invoke-Request($request) {
    $session = $sessions[[string]$request.session]
    if (-not $session) {
        $state = [initialsessionstate]::CreateDefault2()
        foreach ($name in 'ConvertTo-DscArgument', 'Invoke-DscClass', 'Invoke-DscFunction', 'Invoke-DscScript', 'Copy-DscValue', 'Reset-DscVariables', 'Invoke-DscMethods', 'Invoke-DscCall') {
            $state.Commands.Add([Runspaces.SessionStateFunctionEntry]::new($name, $ExecutionContext.InvokeCommand.GetCommand($name, 'Function').Definition))
        }
        $session = @{ runspace = [runspacefactory]::CreateRunspace($state); variables = @{} }
        $session.runspace.ThreadOptions = 'ReuseThread'
        $session.runspace.Open()
        if ($request.session) { $sessions[$request.session] = $session }
    }
    $added = @{}
    foreach ($name in [Environment]::GetEnvironmentVariables().psbase.Keys) { if (-not $environment.Contains($name)) { $added[$name] = $null } }
    foreach ($variables in $added, $environment, $request.environment) { Set-Environment $variables }
    Add-Folders PSModulePath ([IO.Path]::Combine($PSHOME, 'Modules'))
    # On Windows an installer adds to the PATH in the registry, which a running process does not see.
    if (-not $env:DSC_RESTRICTED_PATH) { foreach ($target in 'Machine', 'User') { Add-Folders PATH ([Environment]::GetEnvironmentVariable('PATH', $target)) } }
    [Environment]::CurrentDirectory = $request.folder

    $reply = @{ outputs = @{} }
    $shell = [powershell]::Create().AddCommand('Invoke-DscCall').AddArgument($session).AddArgument($request).AddArgument($reply)
    $shell.Runspace = $session.runspace
    Wait-Call $shell $shell.BeginInvoke()
    $reply.paths = @{ PATH = "$env:PATH"; PSModulePath = "$env:PSModulePath" }
    Send-Reply @{ result = $reply }
    $shell.Dispose()
    if (-not $request.session) { $session.runspace.Dispose() }
}

$pipe = [IO.Pipes.NamedPipeClientStream]::new('.', $env:DSC_CONSOLE_PIPE, 'InOut')
$pipe.Connect()
$reader = [IO.BinaryReader]::new([IO.BufferedStream]::new($pipe), [Text.Encoding]::UTF8)
Send-Reply @{ result = @{ token = $env:DSC_CONSOLE_PIPE_TOKEN; modulePath = $env:PSModulePath } }
$env:DSC_CONSOLE_PIPE = $env:DSC_CONSOLE_PIPE_TOKEN = $null
$environment = [Environment]::GetEnvironmentVariables()
$sessions = @{}
while ($true) {
    try { $request = Read-Value } catch { [Environment]::Exit(0) }
    switch ($request.kind) {
        types { Send-Reply @{ result = Read-Source $request.text Read-Types } }
        manifest { Send-Reply @{ result = Read-Source $request.text Read-Manifest } }
        call { Invoke-Request $request }
    }
}
