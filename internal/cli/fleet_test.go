package cli_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"relkit/importers"
	"relkit/internal/base/check"
)

// fleetFile is a simulated fleet of two plants in one layout. Each table has the
// column Plant, and two that nothing reads: Price and Printed.
type fleetFile struct {
	name   string
	layout importers.Layout
	// args name the files.
	args []string
}

type simulatedUnit struct {
	serial, plant string
	month         int
	// life and age are in months; the unit has failed if life is the less.
	life, age float64
}

func (u simulatedUnit) failed() bool  { return u.life < u.age }
func (u simulatedUnit) last() float64 { return min(u.life, u.age) }

func (u simulatedUnit) date(months float64) string {
	return time.Date(2024, time.Month(1+u.month), 15+int(30*months), 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
}

func (u simulatedUnit) either(failed, running string) string {
	if u.failed() {
		return failed
	}
	return running
}

const fleetMonths = 6

func simulatedUnits() (units []simulatedUnit) {
	source := rand.New(rand.NewPCG(1, 2))
	for i := range 90 {
		u := simulatedUnit{serial: fmt.Sprintf("SN-%03d", i), plant: "South", month: i / 15, life: 0.2 + 5*math.Sqrt(source.ExpFloat64())}
		if i%3 == 0 {
			u.plant, u.life = "North", 0.7*u.life
		}
		u.age = float64(fleetMonths-u.month) + 0.4
		units = append(units, u)
	}
	return units
}

func fleetFiles(t *testing.T) []fleetFile {
	units := simulatedUnits()
	write := func(name, content string) string { return writeFile(t, name+".csv", content) }
	table := func(name, header string, rows func(simulatedUnit) []string) string {
		text := header + ",Plant,Price,Printed\n"
		for i, u := range units {
			for _, row := range rows(u) {
				text += fmt.Sprintf("%s,%s,%d,2023-12-%d\n", row, u.plant, 1+i%2, 13+i%9)
			}
		}
		return write(name, text)
	}
	one := func(format string, args ...any) []string { return []string{fmt.Sprintf(format, args...)} }
	returned := func(row func(simulatedUnit) []string) func(simulatedUnit) []string {
		return func(u simulatedUnit) []string {
			if !u.failed() {
				return nil
			}
			return row(u)
		}
	}
	var files []fleetFile
	add := func(layout importers.Layout, header string, rows func(simulatedUnit) []string, flags ...string) {
		name := fmt.Sprint(layout, len(files))
		files = append(files, fleetFile{name, layout, append([]string{table(name, header, rows)}, flags...)})
	}
	add(importers.LayoutTimes, "Months to failure", func(u simulatedUnit) []string { return one("%.2f%s", u.last(), u.either("", "+")) })
	add(importers.LayoutTimeStatus, "Months,Status", func(u simulatedUnit) []string { return one("%.2f,%s", u.last(), u.either("F", "S")) })
	add(importers.LayoutProgressive, "Time,Removed", func(u simulatedUnit) []string { return one("%.2f,%d", u.life, u.month%3) })
	add(importers.LayoutTwoColumns, "Failures,Suspensions",
		func(u simulatedUnit) []string { return one(u.either("%.2f,", ",%.2f"), u.last()) })
	add(importers.LayoutIntervals, "Start,End", func(u simulatedUnit) []string {
		return one("%g,%s", math.Floor(u.last()), u.either(fmt.Sprint(math.Floor(u.life)+1), ""))
	})
	add(importers.LayoutCounts, "Months,Number failed,Number suspended",
		func(u simulatedUnit) []string { return one("%.2f,%s", u.last(), u.either("2,0", "0,3")) })
	add(importers.LayoutDates, "Serial,Install date,Failure date", func(u simulatedUnit) []string {
		return one("%s,%s,%s", u.serial, u.date(0), u.either(u.date(u.life), ""))
	})
	add(importers.LayoutEventLog, "Asset,Date,Event", func(u simulatedUnit) []string {
		rows := one("%s,%s,installed", u.serial, u.date(0))
		for at := u.life; at < u.age; at += 0.9 * u.life {
			rows = append(rows, one("%s,%s,failure", u.serial, u.date(at))...)
		}
		return rows
	})
	add(importers.LayoutMeters, "Hours at fitment,Hours at removal,Status", func(u simulatedUnit) []string {
		return one("%d,%.2f,%s", 1+u.month, float64(1+u.month)+u.last(), u.either("F", "S"))
	})
	add(importers.LayoutReadings, "Serial,Months,Status", func(u simulatedUnit) []string {
		return append(one("%s,%.2f,Running", u.serial, u.last()/2), one("%s,%.2f,%s", u.serial, u.last(), u.either("Failed", "Running"))...)
	})
	add(importers.LayoutSnapshot, "Months", func(u simulatedUnit) []string { return one("%.2f", u.life*float64(1+u.month)/7) }, "--snapshot")
	add(importers.LayoutSales, "Sale date,Return date",
		returned(func(u simulatedUnit) []string { return one("%s,%s", u.date(0), u.date(u.life)) }),
		"--sales", table("sales", "Sale date,Quantity", func(u simulatedUnit) []string { return one("%s,4", u.date(0)) }))
	bySerial := "Serial,Return date,Price\n"
	for _, u := range units {
		if u.failed() {
			bySerial += fmt.Sprintf("%s,%s,2\n", u.serial, u.date(u.life))
		}
	}
	sales := table("serials", "Serial,Sale date", func(u simulatedUnit) []string { return one("%s,%s", u.serial, u.date(0)) })
	return append(files, fleetFile{"by-serial", importers.LayoutSales, []string{write("by-serial", bySerial), "--sales", sales}},
		fleetFile{"nevada", importers.LayoutNevada, []string{write("nevada", nevadaChart(units))}})
}

// summaryFiles are in the layouts whose rows are no units of one plant.
func summaryFiles(t *testing.T) (files []fleetFile) {
	for layout, content := range map[importers.Layout]string{
		importers.LayoutReadouts:     "Months,At risk,Failed,Price\n1,90,4,2\n2,86,9,1\n3,77,17,2\n4,60,22,1\n",
		importers.LayoutTotals:       "Asset,Operating hours,Number of failures,Price\nA1,900,3,2\nA2,500,0,1\nA3,700,2,2\n",
		importers.LayoutGroupColumns: "North (months),South (months)\n1.5,3.5\n2.5,4.1\n1.1,2.9\n3.2,6.5\n",
	} {
		files = append(files, fleetFile{string(layout), layout, []string{writeFile(t, "summary.csv", content)}})
		if layout == importers.LayoutGroupColumns {
			files[len(files)-1].args = append(files[len(files)-1].args, "--layout=group-columns")
		}
	}
	return files
}

func writeFile(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	check.NoError(t, os.WriteFile(path, []byte(content), 0o644))
	return path
}

func nevadaChart(units []simulatedUnit) string {
	text := "Month,Plant,Price,Printed,Shipped,2024-02,2024-03,2024-04,2024-05,2024-06,2024-07\n"
	for _, plant := range []string{"North", "South"} {
		for month := range fleetMonths {
			returns := make([]int, fleetMonths-month)
			for _, u := range units {
				if u.plant == plant && u.month == month && int(u.life) < len(returns) {
					returns[int(u.life)]++
				}
			}
			cells := strings.ReplaceAll(strings.Trim(fmt.Sprint(returns), "[]"), " ", ",")
			text += fmt.Sprintf("2024-%02d,%s,%d,,%d,%s%s\n", month+1, plant, 1+month%2, 40+month, strings.Repeat(",", month), cells)
		}
	}
	return text
}
