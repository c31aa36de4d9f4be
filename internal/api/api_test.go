// Package api_test keeps the public Go API compatible with every release, and the code to its layers and its style.
package api_test

import (
	"flag"
	"fmt"
	"go/types"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"relkit/internal/base/check"
)

var record = flag.Bool("record", false, "add what is new in the API to testdata/released.txt")

func TestNothingReleasedIsLost(t *testing.T) {
	const path = "testdata/released.txt"
	text, err := os.ReadFile(path)
	check.NoError(t, err)
	released := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	present := describeAPI(publicPackages(t))
	for _, line := range released {
		if !slices.Contains(present, line) {
			t.Errorf("the API no longer has: %s", line)
		}
	}
	if *record {
		all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(released, present))))
		check.NoError(t, os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o600))
	} else if len(released) == 0 {
		t.Error("no API is recorded")
	}
}

func publicPackages(t *testing.T) (public []*types.Package) {
	config := &packages.Config{Mode: packages.NeedName | packages.NeedTypes}
	loaded, err := packages.Load(config, "relkit/analysis/...", "relkit/policy", "relkit/importers")
	check.NoError(t, err)
	if packages.PrintErrors(loaded) > 0 {
		t.FailNow()
	}
	for _, p := range loaded {
		if !strings.Contains(p.PkgPath, "/internal/") {
			public = append(public, p.Types)
		}
	}
	return public
}

// describeAPI lists each exported function, method, type, field, constant and variable with its type. Names of
// parameters are left out, and a type that is an alias of an inner one goes by its public name.
func describeAPI(public []*types.Package) (lines []string) {
	publicNames := map[string]string{}
	for _, p := range public {
		for _, name := range p.Scope().Names() {
			object := p.Scope().Lookup(name)
			if !object.Exported() {
				continue
			}
			for _, line := range describe(object) {
				lines = append(lines, p.Name()+"."+name+line)
			}
			if alias, ok := object.(*types.TypeName); ok && alias.IsAlias() {
				inner := typeName(types.Unalias(alias.Type()))
				if innerType.MatchString(inner) {
					publicNames[inner] = p.Name() + "." + name
				}
			}
		}
	}
	for i, line := range lines {
		lines[i] = innerType.ReplaceAllStringFunc(line, func(inner string) string { return publicNames[inner] })
	}
	return lines
}

var innerType = regexp.MustCompile(`relkit/[\w/]*internal/[\w/]+\.\w+`)

func describe(object types.Object) []string {
	switch o := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf(" const %s = %s", typeName(o.Type()), o.Val().ExactString())}
	case *types.Var:
		return []string{" var " + typeName(o.Type())}
	case *types.TypeName:
		return append(describeUnderlying(o.Type()), describeMethods(o.Type())...)
	}
	return []string{" " + typeName(object.Type())}
}

func describeUnderlying(t types.Type) (lines []string) {
	switch u := t.Underlying().(type) {
	case *types.Interface:
		// Others implement it, so it may not gain a method either.
		return []string{fmt.Sprintf(" interface of %d methods", u.NumMethods())}
	case *types.Struct:
		lines = []string{" struct"}
		if types.Comparable(t) {
			lines = append(lines, " is comparable")
		}
		for field := range u.Fields() {
			if field.Exported() {
				lines = append(lines, "."+field.Name()+" "+typeName(field.Type()))
			}
		}
		return lines
	}
	return []string{" " + typeName(t.Underlying())}
}

func describeMethods(t types.Type) (lines []string) {
	for prefix, receiver := range map[string]types.Type{".": t, "*.": types.NewPointer(t)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				lines = append(lines, prefix+method.Obj().Name()+" "+typeName(method.Type()))
			}
		}
	}
	return lines
}

func typeName(t types.Type) string {
	if signature, ok := t.(*types.Signature); ok {
		dots := ""
		if signature.Variadic() {
			dots = "..."
		}
		return fmt.Sprintf("func(%s%s) (%s)", typeNames(signature.Params()), dots, typeNames(signature.Results()))
	}
	return types.TypeString(t, func(p *types.Package) string {
		if strings.Contains(p.Path(), "/internal/") {
			return p.Path()
		}
		return p.Name()
	})
}

func typeNames(list *types.Tuple) string {
	var names []string
	for v := range list.Variables() {
		names = append(names, typeName(v.Type()))
	}
	return strings.Join(names, ", ")
}
