package project

import (
	"os"
	"testing"

	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
)

// The files in testdata stand for those that users hold. Never write them anew.
func stored(t *testing.T, name string) study.Study {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	check.NoError(t, err)
	s, err := Read(data)
	check.NoError(t, err)
	return s
}

// The file has 5 failures in 5,000 hours, once its excluded row is left out, an
// exponential model, and free replacement for 500 hours of a unit costing €240.
func TestVersion1OpensToItsNumbers(t *testing.T) {
	v, err := warranty.Page.View(t.Context(), engine.New(), stored(t, "version1.relkit"))
	check.NoError(t, err)
	check.Contains(t, v.Headline, "500 h", "€120")
}

func TestVersion1HasEveryKeyButThoseOfVersion2(t *testing.T) {
	want := fullStudy()
	want.Provenance.Others, want.Reading.RecordedUntil, want.Settings.Model.ShapeRange = nil, 0, nil
	r := &want.Reading
	r.NamedRoles, r.Codes, r.Add, r.Turn, r.DropRepeats, r.Accept = nil, nil, nil, "", false, nil
	r.FromFirstEvent, r.MergeWithin, r.EveryPart = false, 0, false
	set := &want.Settings
	set.Claims, set.Warranty.DistanceLimit, set.Warranty.TimeLimit = study.ClaimsSettings{}, nil, nil
	set.Forecast.Inflation, set.Forecast.Since, set.Forecast.OpeningBalance = nil, "", nil
	set.Parts, set.Spares.AgeInterval, set.Spares.LeadTime, set.Spares.Measure = study.PartsSettings{}, nil, nil, ""
	if diff := difference(want, stored(t, "version1-every-key.relkit")); diff != "" {
		t.Errorf("the keys of a project have changed, which needs a new version of the format:\n%s", diff)
	}
}
