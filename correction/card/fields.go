package card

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// Field is a kind of thing that cards say.
type Field string

// The fields.
const (
	Name       Field = "name"
	Title      Field = "title"
	Company    Field = "company"
	Department Field = "department"
	Address    Field = "address"
	Phone      Field = "phone"
	Fax        Field = "fax"
	Mobile     Field = "mobile"
	Email      Field = "email"
	URL        Field = "url"
)

// kind is a field as an index.
type kind int

const (
	name kind = iota
	title
	company
	department
	address
	phone
	fax
	mobile
	email
	url
	// none is the kind of an unclassified piece, and of a label that names none of the fields.
	none
)

var fieldOf = [none + 1]Field{Name, Title, Company, Department, Address, Phone, Fax, Mobile, Email, URL, ""}

func kindOf(field string) (kind, bool) {
	k := slices.Index(fieldOf[:none], Field(field))
	return kind(k), k >= 0
}

// AllFields lists the fields in the order in which they are written.
func AllFields() []Field { return slices.Clone(fieldOf[:none]) }

// ParseField gives the field of a name in any letter case, or an error that lists the fields.
func ParseField(field string) (Field, error) {
	k, ok := kindOf(strings.ToLower(strings.TrimSpace(field)))
	if !ok {
		return "", fmt.Errorf("unknown field %q; use name, title, company, department, address, phone, fax, mobile, email or url", field)
	}
	return fieldOf[k], nil
}

// Fields has the values of each field that a card has, the main one first. In JSON one value is a
// string, and several are a list.
type Fields map[Field][]string

// First is a field's main value, or empty.
func (f Fields) First(field Field) string {
	if len(f[field]) == 0 {
		return ""
	}
	return f[field][0]
}

// MarshalJSON writes the fields in the order of AllFields.
func (f Fields) MarshalJSON() ([]byte, error) {
	object := bytes.NewBufferString("{")
	encoder := json.NewEncoder(object)
	encoder.SetEscapeHTML(false)
	for _, field := range fieldOf[:none] {
		var value any = f[field]
		if len(f[field]) == 0 {
			continue
		} else if len(f[field]) == 1 {
			value = f[field][0]
		}
		if object.Len() > 1 {
			object.WriteByte(',')
		}
		fmt.Fprintf(object, "%q:", field)
		if err := encoder.Encode(value); err != nil {
			return nil, err
		}
	}
	return append(object.Bytes(), '}'), nil
}

// UnmarshalJSON reads what MarshalJSON writes. It refuses an unknown field.
func (f *Fields) UnmarshalJSON(data []byte) error {
	var object map[string]json.RawMessage
	if err := json.Unmarshal(data, &object); err != nil {
		return err
	}
	*f = Fields{}
	for key, raw := range object {
		field, err := ParseField(key)
		if err != nil {
			return err
		}
		values := []string{""}
		if json.Unmarshal(raw, &values[0]) != nil && json.Unmarshal(raw, &values) != nil {
			return fmt.Errorf("the field %q must be a string or a list of strings", key)
		}
		if values = slices.DeleteFunc(values, func(v string) bool { return v == "" }); len(values) > 0 {
			(*f)[field] = values
		}
	}
	return nil
}
