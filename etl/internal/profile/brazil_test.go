package profile_test

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// brazil is a synthetic file in the first layout of the Banco Central do Brasil.
const brazil = `Balancete/Balanco Geral Consolidado (Documentos:  4040 - 4046)
Data de geracao dos dados: 2014-09-29
Fonte: Instituicoes financeiras
#DATA_BASE;DOCUMENTO;CNPJ;NOME_INSTITUICAO;COD_CONGL;NOME_CONGL;CONTA;NOME_CONTA;SALDO
200606;4040;01;BCO UM;C0010;UM;10000007;CIRCULANTE;900,50
200606;4040;01;BCO UM;C0010;UM;20000004;PERMANENTE;99,50
200606;4040;01;BCO UM;C0010;UM;31000000;CARTEIRA;400,00
200606;4040;01;BCO UM;C0010;UM;31900007;NIVEL H;12,25
200606;4040;01;BCO UM;C0010;UM;40000008;EXIGIVEL;800,00
200606;4040;01;BCO UM;C0010;UM;60000002;PATRIMONIO;150,00
200606;4040;01;BCO UM;C0010;UM;70000009;CREDORAS;80,00
200606;4040;01;BCO UM;C0010;UM;80000006;DEVEDORAS;-30,00
200606;4040;01;BCO UM;C0010;UM;89400009;IMPOSTO;-10,00
200606;4046;01;BCO UM;C0010;UM;60000002;PATRIMONIO;200,00
200606;4040;02;BCO DOIS;C0020;DOIS;10000007;CIRCULANTE;10,00
200606;4040;02;BCO DOIS;C0020;DOIS;40000008;EXIGIVEL;12,00
200606;4040;02;BCO DOIS;C0020;DOIS;60000002;PATRIMONIO;-2,00
`

func loadText(t *testing.T, text string) *loaded {
	t.Helper()
	return files{"file.csv": text}.load(t)
}

func TestBrazilLayout(t *testing.T) {
	l := loadText(t, brazil).isQuiet()
	l.has("SELECT entity, total_assets, equity, npl, pretax_income, net_income FROM bank_statements ORDER BY 1", "10|1000|200|12.25|60|50", "20|10|-2|0|0|0")
	l.has("SELECT DISTINCT basis, whole FROM figures", "half-year|1")
	// Loans were not yet graded, which is not the same as having none.
	loadText(t, edit(t, brazil, "200606", "200002")).gives("npl").gives("cash", "10|2000-02-29|0", "20|2000-02-29|0")
}

func TestBrazilInOtherForms(t *testing.T) {
	clean := loadText(t, brazil)
	lines := strings.Split(strings.TrimSpace(brazil), "\n")
	rows := append([]string{lines[5]}, lines[4:]...) // one of them twice
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(rows), func(i, k int) { rows[i], rows[k] = rows[k], rows[i] })
	second := "Consolidado Financeiro\r\nDATA;COD.CONGLOMERADO;NOME CONGLOMERADO;DOCUMENTO;CONTA;NOME CONTA;SALDO     \r\n"
	for _, line := range lines[4:] {
		f := strings.Split(line, ";")
		second += strings.Join([]string{f[0], "000" + f[4][1:], f[5] + "   ", f[1], "00" + f[6], f[7], " " + f[8]}, ";") + "\r\n"
	}
	for name, text := range map[string]string{
		"second layout":      second,
		"shuffled":           lines[3] + "\n" + strings.Join(rows, "\n") + "\nFonte: BCB; consulta de 2024\n",
		"commas and points":  strings.NewReplacer(",", ".", ";", ",").Replace(brazil),
		"joined to itself":   brazil + brazil,
		"a shifted workbook": workbook(t, 4, 7, strings.ReplaceAll(brazil, ",", ".")),
	} {
		t.Run(name, func(t *testing.T) { loadText(t, text).equals(clean).isQuiet() })
	}
}

func TestBrazilRefusals(t *testing.T) {
	loadText(t, edit(t, brazil, ";4040;", ";4010;")).isRefused(`reads only rows whose "DOCUMENTO" is "4040", and there are none`)
	loadText(t, edit(t, brazil, ";4046;", ";4040;")).isRefused(`line 14, column I: account "60000002" of 10 on 2006-06-30 is 200 here, but 150 in line 10, column I`)
	loadText(t, edit(t, brazil, "200606;4040;02", "200613;4040;02")).isRefused("line 15, column A", "not a possible date")
	loadText(t, brazil[:len(brazil)-20]).isRefused("line 17: the row is cut short")
	loadText(t, edit(t, brazil, "C0020", "")).isRefused("line 15, column E: the entity is missing")
	// Another chart of accounts must not come out as banks with nothing in them.
	loadText(t, strings.NewReplacer("UM;1", "UM;91", "UM;2", "UM;92", "UM;3", "UM;93", "UM;4", "UM;94", "UM;6", "UM;96", "UM;7", "UM;97", "UM;8", "UM;98",
		"DOIS;1", "DOIS;91", "DOIS;4", "DOIS;94", "DOIS;6", "DOIS;96").Replace(brazil)).isRefused("finds no figure in it")
}
