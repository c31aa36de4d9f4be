package importers_test

import "testing"

func TestHeadersThatTurnOneAndZeroRound(t *testing.T) {
	const rows, want = "|10,0|20,1|30,0", "F10 S20 F30"
	var examples []example
	for _, header := range []string{
		"No fault", "Failure free", "Didn't fail", "keine Störung", "Fehlerfrei", "Aucune panne", "Nessun guasto",
		"Arıza yok", "无故障", "故障なし", "고장 없음", "상태 (0：고장 / 1：중도절단)",
	} {
		examples = append(examples, example{name: header, file: "Hours," + header + rows, want: want})
	}
	for _, header := range []string{"Operating status", "Survival status", "Aucune défaillance", "破損なし"} {
		examples = append(examples, example{name: header, file: "Hours," + header + rows, want: "? failure-code"})
	}
	run(t, append(examples,
		example{name: "key in a sentence", file: "Hours,Status" + rows + "||Note: 1 means the unit is still running", want: want},
		example{name: "key with colons", file: "Hours,Status" + rows + "||0: failed; 1: suspended", want: want},
		example{name: "remark that is no key", file: "Hours,Status" + rows + "||Rig 1: running", want: "S10 F20 S30"},
	))
}

func TestUnitsStillRunningAreNotLost(t *testing.T) {
	run(t, []example{
		{name: "Chinese remark", file: "时间,备注|10,|20,到期未失效|30,", want: "? failure-code"},
		{name: "Japanese remark", file: "時間,備考|10,割れ|20,試験打ち切り|30,摩耗", want: "? failure-code"},
		{name: "at risk", file: "Months,At risk,Failures|1,100,2|2,90,3|3,80,5", want: "F0-1x2 F1-2x3 S1x8 F2-3x5 S2x7 S3x75"},
		{name: "at risk by another name", file: "Months,Bestand,Failures,Suspensions|1,100,2,8|2,90,3,7|3,80,5,2", want: "F0-1x2 F1-2x3 S1x8 F2-3x5 S2x7 S3x75"},
		{name: "all at risk are counted", file: "Months,At risk,Failures,Suspensions|1,20,2,8|2,10,3,7", want: "F1x2 S1x8 F2x3 S2x7"},
		{name: "failures alone", file: "Months,Failures|1,2|2,3", want: "F1x2 F2x3", note: "still running"},
	})
}

func TestWaysOfWritingAges(t *testing.T) {
	run(t, []example{
		{name: "several units", file: "Uptime|1d 12h|410 h 30 min|2h 15m+|2 days 06:00:00|5 h", want: "F36 F410.5 S2.25 F54 F5", unit: "hour"},
		{name: "several units in days", file: "Age (days)|1d 12h|2d 6h", want: "F1.5 F2.25", unit: "day"},
		{name: "units out of order", file: "Uptime,Status|1d 12h,F|3h 2d,F|2d 1h,S", want: "! row 3"},
		{name: "Japanese hours", file: "時間,状態|４１０時間,故障|3時間30分,正常", want: "F410 S3.5", unit: "hour"},
		{name: "ten thousands", file: "里程(万km)|1.2|3", want: "F1.2 F3", unit: "10000 km"},
	})
}

func TestWaysOfWritingDatesAndEvents(t *testing.T) {
	const dates = "F59 S14"
	run(t, []example{
		{name: "zeros among compact dates", file: "Install date,Failure date|20230115,20230315|20230301,00000000", want: dates},
		{name: "first day of a database", file: "Install date,Failure date|1/15/2023,3/15/2023|3/1/2023,1/1/1900 12:00:00 AM", want: dates},
		{name: "Japanese eras", file: "設置日,故障日|平成31年4月1日,令和元年5月30日|令和1年5月16日,", want: dates},
		{name: "Taiwanese era", file: "安裝日期,故障日期|民國112年1月15日,2023年3月15日|民國112年3月1日,", want: dates},
		{name: "Chinese quarters", file: "季度,销量,2024年第二季度,2024年第三季度|2024年第一季度,100,1,3|2024年第二季度,140,,2", want: "F0-1 F1-2x3 S2x96 F0-1x2 S1x138", unit: "quarter"},
		{name: "ordinal quarters", file: "Trimestre,Venduti,2º trim. 2024,3° trim. 2024|1º trim. 2024,100,1,3|2º trim. 2024,140,,2", want: "F0-1 F1-2x3 S2x96 F0-1x2 S1x138", unit: "quarter"},
		{name: "replacements with a reason", file: "Asset,Odometer,Event|A,10,Cambio correctivo|A,30,PM replacement|A,35,end", want: "F10 S20 S5"},
	})
}

func TestWordsThatChangeTheMeaningOfNumbers(t *testing.T) {
	const chart = "Month,Sold,Feb,Mar|Jan,100,1,3|Feb,140,,2"
	run(t, []example{
		{name: "second list still runs", file: "Hours|100|200||Units still running|Hours|300|400", want: "! row 5 & still running"},
		{name: "second list in days", file: "Hours,Status|100,F|200,S||Days,Status|10,F|20,S", want: "! row 5 & another unit"},
		{name: "survivors in a footnote", file: "Hours|100|200|300||17 other units were still running",
			want: "F100 F200 F300", note: "Row 6 speaks of units still running"},
		{name: "running totals", file: "Cumulative returns|" + chart, want: "! running totals"},
		{name: "running totals in Chinese", file: "每月累计退货|" + chart, want: "! running totals"},
		{name: "thousands shipped", file: "Month,Shipped (000s),Feb,Mar|Jan,1.5,1,3|Feb,2,,2",
			want: "F0-1 F1-2x3 S2x1496 F0-1x2 S1x1998", note: "multiplied by 1000"},
		{name: "thousands counted", file: "Hours,Status,Count (thousands)|10,F,1|20,S,30", want: "F10x1000 S20x30000"},
		{name: "times between failures", file: "Asset,Hours since last failure,Event|A,100,failure|A,150,failure|A,200,end", want: "F100 F150 S200"},
		{name: "downtime", file: "Failure duration (h),Operating hours|2,100|4,300", want: "F100 F300"},
		{name: "perhaps downtime", file: "故障時間,稼働時間|2,100|4,300", want: "? time"},
		{name: "downtime in German", file: "Ausfalldauer (h);Laufzeit (h)|2;100|4;300", want: "F100 F300"},
		{name: "complete beside failed", file: "Hours,Status|100,Complete|50,Failed", want: "? failure-code"},
		{name: "complete beside censored", file: "Hours,Status|100,Complete|50,Censored", want: "F100 S50"},
		{name: "removed beside in service", file: "Hours,Status|100,Removed|50,In service", want: "? failure-code"},
		{name: "times of day", file: "Start date,Start time,Failure date,Failure time|2024-01-15,08:00,2024-02-16,20:00|2024-01-15,09:00,2024-01-27,14:00", want: "F32 F12", note: "time of day"},
	})
}
