package project

import (
	"bytes"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"relkit/importers"
	"relkit/internal/study"
)

// fill gives every field a value, so that no setting can escape the tests.
func fill(v reflect.Value) {
	switch v.Kind() {
	case reflect.Struct:
		if v.Type() == reflect.TypeFor[time.Time]() {
			v.Set(reflect.ValueOf(time.Date(2025, 6, 30, 12, 0, 0, 0, time.UTC)))
			return
		}
		for i := range v.NumField() {
			fill(v.Field(i))
		}
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem())
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0))
	case reflect.String:
		v.SetString("é\n\"")
	case reflect.Float64:
		v.SetFloat(1.0 / 3)
	case reflect.Int:
		v.SetInt(7)
	case reflect.Bool:
		v.SetBool(true)
	}
}

func fullStudy() study.Study {
	s := study.Study{Book: importers.NewBook(importers.NewSheet("Pumps", [][]string{{"Hours", "Status"}, {"120.5", "F"}, {"300", "S"}}))}
	fill(reflect.ValueOf(&s.Provenance).Elem())
	fill(reflect.ValueOf(&s.Reading).Elem())
	fill(reflect.ValueOf(&s.Settings).Elem())
	return s
}

func written(t *testing.T, s study.Study) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Write(&file, s); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func difference(want, got study.Study) string {
	return cmp.Diff(want, got, cmp.Transformer("stored", func(b *importers.Book) string {
		var text strings.Builder
		if b != nil {
			_, _ = b.WriteTo(&text)
		}
		return text.String()
	}))
}

func TestEverythingComesBack(t *testing.T) {
	for _, want := range []study.Study{fullStudy(), {}} {
		got, err := Read(written(t, want))
		if diff := difference(want, got); err != nil || diff != "" {
			t.Errorf("error %v, difference:\n%s", err, diff)
		}
	}
}

func TestDamageNeverChangesAStudy(t *testing.T) {
	want := fullStudy()
	file := written(t, want)
	for i := len(signature); i < len(file); i++ {
		if _, err := Read(file[:i]); !errors.Is(err, ErrDamaged) {
			t.Fatalf("cut to %d bytes: error %v", i, err)
		}
		flipped := slices.Clone(file)
		flipped[i] ^= 0x10
		if got, err := Read(flipped); err == nil && difference(want, got) != "" {
			t.Fatalf("a flipped bit in byte %d went unnoticed", i)
		}
	}
}

func TestOtherFilesAreNamed(t *testing.T) {
	for file, want := range map[string]string{
		"relkit-project 3\nanything": "newer relkit",
		"Hours,Status\n":             "not a relkit project",
	} {
		if _, err := Read([]byte(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", file, err, want)
		}
	}
}
