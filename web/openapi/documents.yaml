paths:
  /documents/{id}:
    get:
      operationId: getDocument
      summary: A document with its layout and its corrections
      parameters: [{$ref: "#/components/parameters/Document"}]
      responses:
        "200":
          description: The document.
          content: {application/json: {schema: {$ref: "#/components/schemas/Document"}}}
        default: {$ref: "#/components/responses/Error"}
    delete:
      operationId: deleteDocument
      summary: Take a document out of the archive, which can be undone
      security: [{token: []}]
      parameters: [{$ref: "#/components/parameters/Document"}]
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Error"}
  /documents/{id}/text:
    get:
      operationId: getText
      summary: A document's text
      parameters:
        - {$ref: "#/components/parameters/Document"}
        - {name: text, in: query, schema: {type: string, enum: [corrected, original], default: corrected}}
      responses:
        "200": {description: A form feed parts the pages., content: {text/plain: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Error"}
  /documents/{id}/pages/{page}/image:
    get:
      operationId: getImage
      summary: The scan of a page
      parameters:
        - {$ref: "#/components/parameters/Document"}
        - {name: page, in: path, required: true, schema: {type: integer, minimum: 1}}
      responses:
        "200": {description: The scan., content: {image/png: {}, image/jpeg: {}}}
        default: {$ref: "#/components/responses/Error"}
  /documents/{id}/strip:
    get:
      operationId: getStrip
      summary: A span of the text, cut from its scan
      parameters:
        - {$ref: "#/components/parameters/Document"}
        - {name: start, in: query, required: true, schema: {type: integer}}
        - {name: end, in: query, required: true, schema: {type: integer}}
        - {name: box, in: query, description: Draw a box around the span., schema: {type: boolean, default: true}}
      responses:
        "200": {description: The strip., content: {image/jpeg: {}}}
        default: {$ref: "#/components/responses/Error"}
  /documents/{id}/iiif/manifest:
    get:
      operationId: getManifest
      summary: IIIF Presentation 2.1
      parameters: [{$ref: "#/components/parameters/Document"}]
      responses:
        "200":
          description: A manifest that names the two services below.
          content: {application/json: {schema: {type: object}}}
        default: {$ref: "#/components/responses/Error"}
  /documents/{id}/iiif/search:
    get:
      operationId: searchManifest
      summary: IIIF Content Search 1.0
      parameters:
        - {$ref: "#/components/parameters/Document"}
        - {$ref: "#/components/parameters/Query"}
        - {$ref: "#/components/parameters/Mode"}
        - {name: motivation, in: query, schema: {type: string}}
      responses:
        "200":
          description: An annotation list with hits.
          content: {application/json: {schema: {type: object}}}
        default: {$ref: "#/components/responses/Error"}
  /documents/{id}/iiif/autocomplete:
    get:
      operationId: completeManifest
      summary: IIIF Content Search 1.0, autocomplete
      parameters:
        - {$ref: "#/components/parameters/Document"}
        - {$ref: "#/components/parameters/Query"}
        - {name: motivation, in: query, schema: {type: string}}
        - {name: min, in: query, schema: {type: integer}}
      responses:
        "200":
          description: A term list.
          content: {application/json: {schema: {type: object}}}
        default: {$ref: "#/components/responses/Error"}
components:
  schemas:
    Document:
      type: object
      required: [id, text, revision, corrected]
      properties:
        id: {type: string}
        title: {type: string}
        date: {type: string}
        meta: {$ref: "#/components/schemas/Metadata"}
        text: {type: string, description: "As the engine read it. It is never overwritten."}
        pages: {type: array, items: {$ref: "#/components/schemas/Page"}}
        candidates: {type: array, items: {type: string}}
        scores: {type: array, items: {type: [array, "null"], items: {type: number}}}
        unranked: {type: boolean}
        revision: {type: integer, description: "Changes whenever the document or its corrections do."}
        corrected: {type: string, description: "The text with the corrections put in."}
        corrections: {type: array, items: {$ref: "#/components/schemas/Correction"}}
        stale: {type: array, items: {$ref: "#/components/schemas/Correction"}}
    Page:
      type: object
      required: [start, end]
      properties:
        start: {type: integer}
        end: {type: integer}
        width: {type: number}
        height: {type: number}
        image: {type: object, properties: {media_type: {type: string}, width: {type: integer}, height: {type: integer}}}
        lines: {type: array, items: {$ref: "#/components/schemas/Line"}}
    Line:
      type: object
      required: [start, end]
      properties:
        start: {type: integer}
        end: {type: integer}
        box: {$ref: "#/components/schemas/Box"}
        vertical: {type: boolean}
        words: {type: array, items: {$ref: "#/components/schemas/Word"}}
    Word:
      type: object
      required: [start, end]
      properties:
        start: {type: integer}
        end: {type: integer}
        box: {$ref: "#/components/schemas/Box"}
        confidence: {type: number}
        alternatives: {type: array, items: {type: string}}
    Correction:
      type: object
      required: [start, end, original, text, time, action]
      properties:
        start: {type: integer}
        end: {type: integer}
        original: {type: string}
        text: {type: string}
        author: {type: string, description: "Empty here. The log, which needs a token, has it."}
        time: {type: string, format: date-time}
        reason: {type: string}
        confidence: {type: number}
        action: {type: integer}
