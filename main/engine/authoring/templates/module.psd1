@{
    RootModule           = '__MODULE__.psm1'
    ModuleVersion        = '0.1.0'
    GUID                 = '__GUID__'
    Description          = 'Keeps named values in files.'
    PowerShellVersion    = '5.1'
    FunctionsToExport    = @()
    DscResourcesToExport = @('__CLASS__')
}
