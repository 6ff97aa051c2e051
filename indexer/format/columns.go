package format

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// role is the part of a document that a column or key holds.
type role int

const (
	idRole role = iota
	textRole
	titleRole
	dateRole
	fileRole
	roleCount
)

// knownNames are the usual headers of each role, best first, as plainName leaves them.
var knownNames = [roleCount][]string{
	idRole: strings.Fields(`id docid documentid docno identifier dcidentifier recordid itemid articleid pageid uid uuid
		編號 编号 識別碼 识别码 識別號 识别号 标识符 标识 文件編號 文件编号 文档编号 文獻編號 文献编号 系統號 系统号 典藏號 典藏号 檔號 档号 登錄號 登录号
		accessionnumber number no 序號 序号 流水號 流水号 番号`),
	textRole: strings.Fields(`text ocrtext fulltext ocr content contents body transcript transcription plaintext articletext pagetext
		全文 正文 內文 内文 內容 内容 文本 文字 本文 全文內容 全文内容 ocr文字 ocr文本 ocr全文 辨識文字 识别文本 识别文字 辨識結果 识别结果`),
	titleRole: strings.Fields(`title dctitle headline heading 標題 标题 題名 题名 篇名 題目 题目 書名 书名 正題名 正题名 タイトル`),
	dateRole: strings.Fields(`date dcdate publicationdate pubdate datepublished issuedate dateissued published issued
		日期 出版日期 發行日期 发行日期 刊登日期 發表日期 发表日期 发布日期 出版時間 出版时间 時間 时间 日付 year 年份 出版年 年代 年`),
	fileRole: strings.Fields(`file filename filepath path ocrfile image imagefile imagename imagefilename imagepath scan
		檔名 档名 檔案名稱 档案名称 檔案名 文件名 文件名称 文件名稱 檔案 文件 路徑 路径 影像 影像檔 影像檔名 圖檔 圖片 图片 ファイル名`),
}

// plainName makes "File_Name " and "ｆｉｌｅ ｎａｍｅ" the same.
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, width.Fold.String(name))
}

// roles has the position of each role's column, or -1.
type roles [roleCount]int

func (r roles) has(wanted role) bool { return r[wanted] >= 0 }

func noRoles() roles { return roles{-1, -1, -1, -1, -1} }

func (r roles) none() bool { return r == noRoles() }

func (c Columns) byRole() [roleCount]string {
	return [roleCount]string{idRole: c.ID, textRole: c.Text, titleRole: c.Title, dateRole: c.Date, fileRole: c.File}
}

// find gives each role its column. A name that was asked for comes first; where a file lacks it,
// the usual names still serve, since one import may hold sheets of several kinds.
func (c Columns) find(headers []string) roles {
	plain := make([]string, len(headers))
	for i, header := range headers {
		plain[i] = plainName(header)
	}
	var found roles
	for wanted, name := range c.byRole() {
		found[wanted] = -1
		if name = plainName(name); name != "" {
			found[wanted] = slices.Index(plain, name)
		}
	}
	for wanted, names := range knownNames {
		for _, name := range names {
			if found[wanted] >= 0 {
				break
			}
			if at := slices.Index(plain, name); !slices.Contains(found[:], at) {
				found[wanted] = at
			}
		}
	}
	return found
}
