// Material UI with Emotion, as its documentation uses it: default props, `sx` for spacing, ripples left on.
// https://mui.com/material-ui/getting-started/usage/
import AppBar from "@mui/material/AppBar";
import Button from "@mui/material/Button";
import Card from "@mui/material/Card";
import Chip from "@mui/material/Chip";
import Container from "@mui/material/Container";
import CssBaseline from "@mui/material/CssBaseline";
import IconButton from "@mui/material/IconButton";
import Paper from "@mui/material/Paper";
import Stack from "@mui/material/Stack";
import { createTheme, ThemeProvider } from "@mui/material/styles";
import Table from "@mui/material/Table";
import TableBody from "@mui/material/TableBody";
import TableCell from "@mui/material/TableCell";
import TableContainer from "@mui/material/TableContainer";
import TableRow from "@mui/material/TableRow";
import TextField from "@mui/material/TextField";
import Toolbar from "@mui/material/Toolbar";
import Typography from "@mui/material/Typography";
import { createSvgIcon } from "@mui/material/utils";
import type { ReactNode } from "react";
import type { Theme } from "../../contracts/model.ts";
import type { Kit } from "./kit.ts";

const themes = { light: createTheme(), dark: createTheme({ palette: { mode: "dark" } }) };

// Made as those of @mui/icons-material are.
const PlusIcon = createSvgIcon(<path d="M11 5h2v6h6v2h-6v6h-2v-6H5v-2h6z" />, "Plus");
const BinIcon = createSvgIcon(<path d="M9 3h6v1h4v2H5V4h4zM6 8h12l-1 13H7z" />, "Bin");

function Themed({ theme, children }: { theme: Theme; children: ReactNode }): ReactNode {
  return (
    <ThemeProvider theme={themes[theme]}>
      <CssBaseline />
      {children}
    </ThemeProvider>
  );
}

const wrapping = (content: ReactNode): ReactNode => (
  <Stack direction="row" spacing={1} useFlexGap sx={{ flexWrap: "wrap" }}>
    {content}
  </Stack>
);

export default {
  css: "",
  ThemeProvider: Themed,
  page: (header, content) => (
    <>
      {header}
      <Container component="main" sx={{ py: 2 }}>
        {content}
      </Container>
    </>
  ),
  header: ({ theme, title }, account, cart) => (
    <AppBar position="static">
      <Toolbar sx={{ gap: 2 }}>
        <Typography variant="h6" component="h1" sx={{ flexGrow: 1 }}>
          {title}
        </Typography>
        <Typography data-probe="header theme">{theme}</Typography>
        {account}
        {cart}
      </Toolbar>
    </AppBar>
  ),
  label: ({ probe, text }) => <Typography data-probe={probe}>{text}</Typography>,
  badge: ({ probe, text }) => <Chip color="primary" label={text} data-probe={probe} />,
  summary: (content) => <Chip color="secondary" label={content} />,
  toolbar: (content, id) => (
    <Stack id={id} direction="row" spacing={1} sx={{ mb: 2, alignItems: "center" }}>
      {content}
    </Stack>
  ),
  button: ({ id, text, onClick }) => (
    <Button id={id} variant="contained" onClick={onClick}>
      {text}
    </Button>
  ),

  panel: (content) => (
    <Paper variant="outlined" sx={{ display: "grid", gap: 1, p: 1 }}>
      {content}
    </Paper>
  ),
  group: wrapping,
  chip: ({ probe, text }, theme) => (
    <Chip label={text} variant={theme ? "filled" : "outlined"} data-probe={probe} />
  ),
  switchButton: (onClick) => (
    <Button className="switch" size="small" onClick={onClick}>
      Switch
    </Button>
  ),

  tiles: wrapping,
  tile: ({ probe, text }) => (
    <Card sx={{ width: 96, p: 1 }}>
      <Typography data-probe={probe}>{text}</Typography>
    </Card>
  ),

  cart: (rows) => (
    <TableContainer component={Paper}>
      <Table size="small">
        <TableBody>{rows}</TableBody>
      </Table>
    </TableContainer>
  ),
  cartRow: ({ id, name, quantity, subtotal, onAdd, onRemove }) => (
    <TableRow id={id}>
      <TableCell data-probe="name">{name}</TableCell>
      <TableCell>
        <TextField
          type="number"
          size="small"
          value={quantity}
          onChange={(event) => onAdd(Number(event.target.value) - quantity)}
          slotProps={{ htmlInput: { "data-probe": "quantity", "aria-label": "Quantity" } }}
        />
        <IconButton className="more" aria-label="One more" onClick={() => onAdd(1)}>
          <PlusIcon />
        </IconButton>
      </TableCell>
      <TableCell align="right" data-probe="subtotal">
        {subtotal}
      </TableCell>
      <TableCell align="right">
        <IconButton className="remove" aria-label="Remove" onClick={onRemove}>
          <BinIcon />
        </IconButton>
      </TableCell>
    </TableRow>
  ),

  result: ({ name, price, query, isMatch }) => (
    <TableRow selected={isMatch}>
      <TableCell>{name}</TableCell>
      <TableCell>
        <Chip size="small" label={query} data-probe="query" />
      </TableCell>
      <TableCell align="right">{price}</TableCell>
      <TableCell align="right">
        <IconButton aria-label="Add to cart">
          <PlusIcon />
        </IconButton>
      </TableCell>
    </TableRow>
  ),

  form: (fields) => <Stack spacing={2}>{fields}</Stack>,
  field: ({ id, label, value, isInvalid, onChange }) => (
    <TextField
      id={id}
      label={label}
      value={value}
      error={isInvalid}
      onChange={(event) => onChange(event.target.value)}
      slotProps={{ htmlInput: { "data-probe": "field" } }}
    />
  ),
} satisfies Kit as Kit;
