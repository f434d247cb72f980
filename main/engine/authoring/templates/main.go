// A DSC resource that keeps each named value in a file.
// To manage something else, change State, readState, writeState and listNames, and the schema in the manifest.
package main

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
)

// The engine starts a resource in the folder of its manifest.
const store = "values"

// The manifest says what each exit code means.
const (
	exitFailed = 1
	exitUsage  = 2
)

// State has the properties of the schema. A nil pointer is a property that was left out.
type State struct {
	Name  string  `json:"name"`
	Value *string `json:"value,omitempty"`
	Exist bool    `json:"_exist"`
}

func fileOf(name string) string {
	return filepath.Join(store, name+".txt")
}

// readState gives the actual state of an instance. One that is missing has a state too.
func readState(name string) (State, error) {
	content, err := os.ReadFile(fileOf(name))
	if errors.Is(err, fs.ErrNotExist) {
		return State{Name: name}, nil
	}
	value := string(content)
	return State{Name: name, Value: &value, Exist: true}, err
}

// writeState brings an instance to a state. Nothing else changes the machine.
func writeState(state State) error {
	if !state.Exist {
		return os.Remove(fileOf(state.Name))
	}
	if err := os.MkdirAll(store, 0o755); err != nil {
		return err
	}
	return os.WriteFile(fileOf(state.Name), []byte(*state.Value), 0o644)
}

func listNames() ([]string, error) {
	names, err := filepath.Glob(fileOf("*"))
	for i, file := range names {
		names[i] = strings.TrimSuffix(filepath.Base(file), ".txt")
	}
	return names, err
}

// plan gives the state that a set leads to. A property that is not asked for stays as it is.
func plan(actual, desired State) State {
	switch {
	case !desired.Exist:
		return State{Name: desired.Name}
	case desired.Value != nil:
		return desired
	case actual.Exist:
		return actual
	default:
		return State{Name: desired.Name, Value: new(string), Exist: true}
	}
}

func setState(desired State, whatIf bool) (State, error) {
	actual, err := readState(desired.Name)
	planned := plan(actual, desired)
	if err != nil || whatIf || reflect.DeepEqual(planned, actual) {
		return planned, err
	}
	log("info", "Changing "+desired.Name+".")
	return planned, writeState(planned)
}

// log writes a message at the level error, warn, info, debug or trace. Stdout is for states alone.
func log(level, text string) {
	_ = json.NewEncoder(os.Stderr).Encode(map[string]string{level: text})
}

func readInput() State {
	desired := State{Exist: true}
	if json.NewDecoder(os.Stdin).Decode(&desired) != nil {
		os.Exit(exitUsage)
	}
	return desired
}

func exitOn(err error) {
	if err != nil {
		log("error", err.Error())
		os.Exit(exitFailed)
	}
}

func printState(state State, err error) {
	exitOn(err)
	exitOn(json.NewEncoder(os.Stdout).Encode(state))
}

func main() {
	switch strings.Join(os.Args[1:], " ") {
	case "get":
		printState(readState(readInput().Name))
	case "set":
		printState(setState(readInput(), false))
	case "set --what-if":
		printState(setState(readInput(), true))
	case "export":
		names, err := listNames()
		exitOn(err)
		for _, name := range names {
			printState(readState(name))
		}
	default:
		os.Exit(exitUsage)
	}
}
