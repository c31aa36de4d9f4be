package api_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"relkit/internal/base/check"
)

const mostTerms = 4

// The linter has no rule for either of these.
func TestConditionsReadEasily(t *testing.T) {
	positions := token.NewFileSet()
	check.NoError(t, filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") {
			return err
		}
		file, err := parser.ParseFile(positions, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		ast.Inspect(file, func(node ast.Node) bool {
			fault := faultOf(node)
			if fault != "" {
				t.Errorf("%s: %s", positions.Position(node.Pos()), fault)
			}
			return true
		})
		return nil
	}))
}

func faultOf(node ast.Node) string {
	var header ast.Stmt
	switch n := node.(type) {
	case *ast.IfStmt:
		header = n.Init
	case *ast.SwitchStmt:
		header = n.Init
	case *ast.BinaryExpr:
		if terms(n) > mostTerms {
			return "the condition has five terms or more: name its parts"
		}
	}
	if header != nil && !onlyDeclares(header) && !takesError(header) {
		return "the header changes something: put that on a line of its own"
	}
	return ""
}

func terms(e ast.Expr) int {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return terms(e.X)
	case *ast.UnaryExpr:
		return terms(e.X)
	case *ast.BinaryExpr:
		if e.Op == token.LAND || e.Op == token.LOR {
			return terms(e.X) + terms(e.Y)
		}
	}
	return 1
}

func onlyDeclares(s ast.Stmt) bool {
	assignment, ok := s.(*ast.AssignStmt)
	return ok && assignment.Tok == token.DEFINE
}

// takesError allows the usual `if x, err = f(); err != nil`.
func takesError(s ast.Stmt) bool {
	assignment, ok := s.(*ast.AssignStmt)
	if !ok {
		return false
	}
	last, ok := assignment.Lhs[len(assignment.Lhs)-1].(*ast.Ident)
	return ok && last.Name == "err"
}
